package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.archive.Disc;
import weft.protocol.archive.FileOnDisc;
import weft.protocol.archive.Volume;
import weft.sccs.tree.TreeLayout;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/**
 * Each archive's list of files, by project. It is kept in pieces of gzipped JSON, since it is only
 * ever read from end to end.
 */
@Singleton
public final class Manifests {
  private static final int ENTRIES_PER_PIECE = 2000;

  /** How long a manifest waits for a layout or a found volume to name it. */
  private static final Duration UNCLAIMED = Duration.ofDays(1);

  private final Database database;

  /** {@code omissions} if it has a list of files that were left out as damaged. */
  public record Summary(UUID id, SortedSet<String> volumes, boolean omissions) {}

  public Manifests(Database database) {
    this.database = database;
  }

  /** Stores entries that no archive has yet, a piece at a time. */
  public UUID add(Stream<ManifestEntry> entries) {
    UUID id = UUID.randomUUID();
    database.update(
        sql ->
            sql.execute(
                "delete from manifest_piece where stored < ? and manifest not in (select manifest from job_project where manifest is not null)",
                Instant.now().minus(UNCLAIMED)));
    AtomicInteger number = new AtomicInteger();
    entries
        .gather(Gatherers.windowFixed(ENTRIES_PER_PIECE))
        .map(Manifests::packed)
        .forEachOrdered(
            piece ->
                database.update(
                    sql ->
                        sql.execute(
                            "insert into manifest_piece (manifest, number, stored, entries) values (?, ?, ?, ?)",
                            id,
                            number.incrementAndGet(),
                            Instant.now(),
                            piece)));
    return id;
  }

  /** Reads a manifest that was {@link #add added}, and refuses one that is not a project's. */
  public Summary summarise(UUID id, ProjectName project) {
    SortedSet<String> volumes = new TreeSet<>();
    AtomicBoolean omissions = new AtomicBoolean();
    String list = ManifestEntry.omissionsOf(project.value());
    entries(id)
        .forEach(
            entry -> {
              if (volumes.add(entry.volume())) {
                Disc.requireName(entry.volume());
              }
              omissions.compareAndSet(false, entry.path().equals(list));
            });
    if (volumes.isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "there is no manifest " + id + ", or it has no file", "store it again");
    }
    return new Summary(id, volumes, omissions.get());
  }

  /** They are read as they are asked for. */
  public Stream<ManifestEntry> of(UUID job, ProjectName project) {
    return entries(
        database
            .read(sql -> manifestOf(sql, job, project))
            .orElseThrow(
                () ->
                    Problem.Kind.NOT_FOUND.because(
                        "archive " + job + " has no manifest of " + project)));
  }

  private Stream<ManifestEntry> entries(UUID id) {
    int pieces =
        database.read(
            sql ->
                sql.select("select count(*) from manifest_piece where manifest = ?", id)
                    .mapTo(Integer.class)
                    .one());
    return IntStream.rangeClosed(1, pieces)
        .mapToObj(
            number ->
                database
                    .read(
                        sql ->
                            sql.select(
                                    "select entries from manifest_piece where manifest = ? and number = ?",
                                    id,
                                    number)
                                .mapTo(byte[].class)
                                .findOne())
                    .orElseThrow(
                        () ->
                            Problem.Kind.UNAVAILABLE.because(
                                "manifest " + id + " was replaced while it was read", "try again")))
        .flatMap(Manifests::unpacked);
  }

  /**
   * The archives that have the path's s-file on a disc that is not retired, newest first. {@code
   * chunks} picks the locations that its large revisions need.
   */
  public List<FileOnDisc> find(
      ProjectName project,
      ProjectPath path,
      Predicate<String> chunks,
      @Nullable UUID before,
      int limit) {
    RequestMemory.use(2 * RequestMemory.SLOW_QUERY);
    String wanted = ManifestEntry.treeOf(project.value()) + TreeLayout.sFileOf(path.value());
    VolumeCopies volumeCopies = database.read(VolumeCopies::read);
    List<ArchivedProject> holdings =
        database.read(sql -> ArchivedProject.select(sql, "p.project = ?", project).list());
    List<FileOnDisc> found = new ArrayList<>();
    for (ArchivedProject holding :
        holdings.stream()
            .dropWhile(each -> before != null && !each.job().equals(before))
            .skip(before == null ? 0 : 1)
            .toList()) {
      if (found.size() == limit
          || !holding.listed()
          || holding.volumes().stream().allMatch(volume -> volumeCopies.of(volume).isEmpty())) {
        continue;
      }
      List<ManifestEntry> parts = new ArrayList<>();
      SortedSet<String> ofChunks = new TreeSet<>();
      of(holding.job(), project)
          .forEach(
              file -> {
                if (file.path().equals(wanted)) {
                  parts.add(file);
                } else if (file.inTree() && chunks.test(file.location())) {
                  ofChunks.add(file.volume());
                }
              });
      if (parts.isEmpty()) {
        continue;
      }
      List<String> volumes =
          Stream.concat(parts.stream().map(ManifestEntry::volume), ofChunks.stream())
              .distinct()
              .toList();
      List<Disc> discs =
          database.read(
              sql ->
                  volumes.stream()
                      .flatMap(volume -> volumeCopies.of(volume).stream())
                      .map(copy -> DiscRows.require(sql, copy.disc()))
                      .toList());
      if (!discs.isEmpty()) {
        found.add(
            new FileOnDisc(
                holding.job(),
                holding.created(),
                holding.changeset(),
                parts.getFirst().sha256(),
                volumes,
                discs));
      }
    }
    return found;
  }

  /**
   * A list of files is as long as the project, so none is kept for an archive that has no copy
   * left.
   */
  static void dropUnused(Handle sql) {
    VolumeCopies volumeCopies = VolumeCopies.read(sql);
    ArchivedProject.select(sql, "p.manifest is not null").list().stream()
        .filter(
            holding ->
                holding.isFinished()
                    && holding.volumes().stream()
                        .allMatch(volume -> volumeCopies.of(volume).isEmpty()))
        .forEach(holding -> point(sql, holding.job(), holding.project(), null, ""));
  }

  static void addVolume(Handle sql, UUID job, int number, Volume volume) {
    sql.execute(
        "insert into volume (job, number, name, sectors, parity) values (?, ?, ?, ?, ?) on conflict do nothing",
        job,
        number,
        volume.name(),
        volume.sectors(),
        volume.parity());
  }

  /** Makes it the project's part of that archive's manifest, in place of any other. */
  static void attach(Handle sql, UUID job, ProjectName project, Summary manifest) {
    point(sql, job, project, manifest.id(), String.join(" ", manifest.volumes()));
  }

  static void deleteIfUnused(Handle sql, UUID manifest) {
    sql.execute(
        "delete from manifest_piece where manifest = ? and not exists (select 1 from job_project where manifest = ?)",
        manifest,
        manifest);
  }

  private static void point(
      Handle sql, UUID job, ProjectName project, @Nullable UUID manifest, String volumes) {
    Optional<UUID> old = manifestOf(sql, job, project);
    sql.execute(
        "update job_project set manifest = ?, volumes = ? where job = ? and project = ?",
        manifest == null ? null : manifest.toString(),
        volumes,
        job,
        project);
    old.ifPresent(id -> deleteIfUnused(sql, id));
  }

  private static Optional<UUID> manifestOf(Handle sql, UUID job, ProjectName project) {
    return sql.select(
            "select manifest from job_project where job = ? and project = ? and manifest is not null",
            job,
            project)
        .map((row, _) -> Database.uuid(row, "manifest"))
        .findOne();
  }

  private static byte[] packed(List<ManifestEntry> entries) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      Json.write(entries, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  private static Stream<ManifestEntry> unpacked(byte[] piece) {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(piece))) {
      return Json.readList(in, ManifestEntry.class).stream();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
