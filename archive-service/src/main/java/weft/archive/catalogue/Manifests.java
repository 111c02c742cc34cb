package weft.archive.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.BufferedWriter;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.archive.Disc;
import weft.protocol.archive.FileOnDisc;
import weft.protocol.archive.StoredFile;
import weft.protocol.archive.Volume;
import weft.sccs.tree.TreeLayout;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/**
 * Each archive's list of files, by project. It is kept as gzipped JSON, since it is only ever read
 * whole.
 */
@Singleton
public final class Manifests {
  private final Database database;

  public Manifests(Database database) {
    this.database = database;
  }

  /** A JSON array of {@link StoredFile}. */
  public InputStream json(UUID job, ProjectName project) throws IOException {
    byte[] packed =
        database
            .read(
                sql ->
                    sql.select(
                            "select files from job_project where job = ? and project = ? and files is not null",
                            job,
                            project)
                        .mapTo(byte[].class)
                        .findOne())
            .orElseThrow(
                () ->
                    Problem.Kind.NOT_FOUND.because(
                        "archive " + job + " has no manifest of " + project));
    return new GZIPInputStream(new ByteArrayInputStream(packed));
  }

  /** The archives that have the path's s-file on a disc that is not retired, newest first. */
  public List<FileOnDisc> find(
      ProjectName project, ProjectPath path, @Nullable UUID before, int limit) throws IOException {
    RequestMemory.use(2 * RequestMemory.SLOW_QUERY);
    String wanted = "projects/" + project + "/" + TreeLayout.sFileOf(path.value());
    Stock stock = database.read(Stock::read);
    List<Holding> holdings =
        database.read(sql -> Holding.select(sql, "p.project = ?", project).list());
    List<FileOnDisc> found = new ArrayList<>();
    for (Holding holding :
        holdings.stream()
            .dropWhile(each -> before != null && !each.job().equals(before))
            .skip(before == null ? 0 : 1)
            .toList()) {
      if (found.size() == limit
          || holding.volumes().stream().allMatch(volume -> stock.of(volume).isEmpty())) {
        continue;
      }
      List<StoredFile> parts = new ArrayList<>();
      try (InputStream in = json(holding.job(), project)) {
        Json.readEach(in, StoredFile.class)
            .forEachRemaining(
                file -> {
                  if (file.path().equals(wanted)) {
                    parts.add(file);
                  }
                });
      }
      List<String> volumes = parts.stream().map(StoredFile::volume).toList();
      List<Disc> discs =
          database.read(
              sql ->
                  volumes.stream()
                      .flatMap(volume -> stock.of(volume).stream())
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
    Stock stock = Stock.read(sql);
    Holding.select(sql, "p.files is not null").list().stream()
        .filter(
            holding ->
                holding.isFinished()
                    && holding.volumes().stream().allMatch(volume -> stock.of(volume).isEmpty()))
        .forEach(
            holding ->
                sql.execute(
                    "update job_project set files = null, volumes = '' where job = ? and project = ?",
                    holding.job(),
                    holding.project()));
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

  static void store(Handle sql, UUID job, ProjectName project, List<StoredFile> files) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (Writer out =
        new BufferedWriter(new OutputStreamWriter(new GZIPOutputStream(packed), UTF_8))) {
      out.write('[');
      for (int i = 0; i < files.size(); i++) {
        out.write((i == 0 ? "" : ",") + Json.write(files.get(i)));
      }
      out.write(']');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    sql.execute(
        "update job_project set files = ?, volumes = ? where job = ? and project = ?",
        packed.toByteArray(),
        files.stream().map(StoredFile::volume).distinct().sorted().collect(Collectors.joining(" ")),
        job,
        project);
  }
}
