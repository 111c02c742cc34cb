package weft.agent;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.client.ArchiveClient;
import weft.disc.Archive;
import weft.disc.Manifest;
import weft.files.IoErrors;
import weft.files.Parallel;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.ManifestEntry;
import weft.model.ProjectName;
import weft.protocol.BundleReader;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.events.BurnEvent.Phase;
import weft.protocol.history.Locations;
import weft.protocol.history.Snapshot;
import weft.scratch.Sequences;

/**
 * Fetches what goes on a disc into the work directory. An {@link IOException} fails the attempt. A
 * {@link ProblemException} is an outage, after which the next try goes on from what has arrived.
 */
final class Materials {
  private static final String IMAGE = "image";
  private static final int PARALLEL_FETCHES = 4;
  private static final long BYTES_PER_FETCH = 32 << 20;

  private final ArchiveClient archive;
  private final Path directory;
  private @Nullable FetchedFiles fetched;

  Materials(Orders orders, Path workDirectory) {
    archive = orders.archive().withTimeout(Duration.ofMinutes(30));
    // A folder of our own, since it is emptied after each burn.
    directory = workDirectory.resolve("burn");
  }

  /** Adds every file of a project's part of the archive. */
  void addFiles(UUID job, ProjectName project, Manifest files) throws IOException {
    String name = project.value();
    Path file = Files.createDirectories(directory).resolve("listed");
    readSnapshot(job, project, files::add, file);
    if (Files.size(file) > 0) {
      files.add(
          ManifestEntry.unplaced(
              ManifestEntry.omissionsOf(name), Sha256.of(file), Files.size(file), false));
    }
    if (!project.isTeam()) {
      String sha256 = fetchChangelog(job, project, file);
      files.add(
          ManifestEntry.unplaced(ManifestEntry.changelogOf(name), sha256, Files.size(file), false));
    }
    Files.delete(file);
  }

  /** With {@code base}, the entries of the archive that it is an increment on. */
  void addManifest(UUID job, ProjectName project, boolean base, Manifest manifest)
      throws IOException {
    ask(
        "the manifest",
        () -> {
          try (Stream<ManifestEntry> entries = archive.jobFiles(job, project, base)) {
            entries.forEach(manifest::add);
          }
        });
  }

  UUID store(UUID job, ProjectName project, Iterable<ManifestEntry> entries) {
    return archive.addJobManifest(job, project, Sequences.stream(entries)).id();
  }

  /** Keeps no other content, so that the work directory holds one volume's at a time. */
  Archive.Contents fetch(
      UUID job, String volume, Iterable<ManifestEntry> entries, Burn.Progress progress)
      throws IOException {
    Path folder = directory.resolve("content").resolve(volume);
    if (fetched == null || !fetched.isIn(folder)) {
      closeFetched();
      if (!Files.isDirectory(folder)) {
        Trees.delete(directory.resolve("content"));
      }
      fetched = new FetchedFiles(folder);
    }
    FetchedFiles files = fetched;
    long total = Sequences.stream(entries).mapToLong(ManifestEntry::size).sum();
    long done = 0;
    for (List<ManifestEntry> some : Sequences.windows(entries, PARALLEL_FETCHES * Limits.PAGE)) {
      AtomicLong sum = new AtomicLong(done);
      Parallel.forEach(
          batches(some),
          PARALLEL_FETCHES,
          batch -> {
            fetch(job, batch, files);
            progress.advance(
                Phase.MASTERING,
                sum.addAndGet(batch.stream().mapToLong(ManifestEntry::size).sum()),
                total,
                0);
          });
      done = sum.get();
    }
    return files;
  }

  Path imageFile() throws IOException {
    return Files.createDirectories(directory).resolve(IMAGE);
  }

  void discard() throws IOException {
    closeFetched();
    Trees.deleteGradually(directory.resolve(IMAGE));
    Trees.delete(directory);
  }

  private void closeFetched() throws IOException {
    try (FetchedFiles _ = fetched) {
      fetched = null;
    }
  }

  /** Each is of one project, and no digest is in two. */
  private static List<List<ManifestEntry>> batches(List<ManifestEntry> entries) throws IOException {
    List<List<ManifestEntry>> batches = new ArrayList<>();
    Set<String> digests = new HashSet<>();
    long bytes = 0;
    for (ManifestEntry entry : entries) {
      if (!Sha256.isDigest(entry.sha256())) {
        throw new IOException("the manifest has a digest that is not a SHA-256");
      } else if (!digests.add(entry.sha256())) {
        continue;
      }
      if (batches.isEmpty()
          || batches.getLast().size() == Limits.PAGE
          || bytes > BYTES_PER_FETCH
          || !batches.getLast().getFirst().project().equals(entry.project())) {
        batches.add(new ArrayList<>());
        bytes = 0;
      }
      batches.getLast().add(entry);
      bytes += entry.size();
    }
    return batches;
  }

  private void fetch(UUID job, List<ManifestEntry> batch, FetchedFiles files) throws IOException {
    ProjectName project = new ProjectName(batch.getFirst().project());
    Map<String, ManifestEntry> lacking = new LinkedHashMap<>();
    for (ManifestEntry entry : batch) {
      Path place = files.fileOf(entry.sha256());
      if (files.has(entry.sha256())) {
        continue;
      }
      if (entry.path().equals(ManifestEntry.omissionsOf(project.value()))) {
        readSnapshot(job, project, _ -> {}, place);
      } else if (entry.inTree()) {
        lacking.put(entry.sha256(), entry);
      } else {
        require(fetchChangelog(job, project, place), entry);
      }
    }
    if (!lacking.isEmpty()) {
      ask("files of " + project, () -> fetchObjects(job, project, lacking, files));
    }
  }

  private void fetchObjects(
      UUID job, ProjectName project, Map<String, ManifestEntry> lacking, FetchedFiles files)
      throws IOException {
    Locations locations =
        new Locations(lacking.values().stream().map(ManifestEntry::location).toList());
    try (InputStream in = new Body(archive.jobContents(job, project, locations).stream())) {
      BundleReader bundle = new BundleReader(in);
      for (BundleReader.Entry file = bundle.next(); file != null; file = bundle.next()) {
        ManifestEntry entry = lacking.remove(file.name());
        if (entry != null) {
          require(files.add(entry.sha256(), file.size(), file.content()), entry);
        }
      }
      // Reading to the end frees the connection for the next request.
      in.transferTo(OutputStream.nullOutputStream());
    }
    for (ManifestEntry entry : lacking.values()) {
      require("", entry);
    }
  }

  /**
   * Passes on the files that the snapshot has, and lists those that it lacks in {@code omissions}.
   */
  private void readSnapshot(
      UUID job, ProjectName project, Consumer<ManifestEntry> sound, Path omissions)
      throws IOException {
    ask(
        "the snapshot",
        () -> {
          try (Stream<Snapshot.Member> files = archive.jobSnapshot(job, project);
              OutputStream out = Files.newOutputStream(omissions)) {
            for (Iterator<Snapshot.Member> rest = files.iterator(); rest.hasNext(); ) {
              Snapshot.Member file = rest.next();
              ManifestEntry entry =
                  ManifestEntry.unplaced(
                      ManifestEntry.treeOf(project.value()) + file.location(),
                      file.sha256(),
                      file.size(),
                      file.executable());
              if (file.omitted()) {
                Manifest.write(List.of(entry), out);
              } else {
                sound.accept(entry);
              }
            }
          }
        });
  }

  /** Returns its digest. */
  private String fetchChangelog(UUID job, ProjectName project, Path file) throws IOException {
    ask(
        "the changelog",
        () -> {
          try (InputStream in = new Body(archive.jobChangelog(job, project).stream())) {
            Files.copy(in, file, StandardCopyOption.REPLACE_EXISTING);
          }
        });
    return Sha256.of(file);
  }

  private static void require(String found, ManifestEntry entry) throws IOException {
    if (!found.equals(entry.sha256())) {
      throw new IOException(
          entry.path() + " does not match its SHA-256 as the server sends it; check its store");
    }
  }

  private interface Call {
    void run() throws IOException;
  }

  private static void ask(String what, Call call) throws IOException {
    try {
      call.run();
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.UNAVAILABLE)
          || e.is(Problem.Kind.UNAUTHENTICATED)
          || e.is(Problem.Kind.TOO_MANY)) {
        throw e;
      }
      throw new IOException("cannot fetch " + what + ": " + e.getMessage(), e);
    }
  }

  /** Tells a reply that breaks off, which is an outage, from a fault of our own disk. */
  private static final class Body extends FilterInputStream {
    Body(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] bytes, int offset, int length) {
      try {
        return in.read(bytes, offset, length);
      } catch (IOException e) {
        throw Problem.Kind.UNAVAILABLE.because(
            "the server's reply broke off: " + IoErrors.describe(e));
      }
    }
  }
}
