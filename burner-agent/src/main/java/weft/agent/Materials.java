package weft.agent;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.client.ArchiveClient;
import weft.disc.Manifest;
import weft.disc.Omissions;
import weft.disc.Spanning;
import weft.files.IoErrors;
import weft.files.Parallel;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.ProjectName;
import weft.protocol.Json;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.StoredFile;
import weft.protocol.events.BurnEvent.Phase;
import weft.protocol.history.Snapshot;

/**
 * Fetches what goes on a disc into the work directory. An {@link IOException} fails the attempt. A
 * {@link ProblemException} is an outage, after which the next try goes on from what has arrived.
 */
final class Materials {
  private static final int PARALLEL_FETCHES = 4;

  private final ArchiveClient archive;
  private final Path directory;

  Materials(Orders orders, Path workDirectory) {
    archive = orders.archive();
    // A folder of our own, since it is emptied after each burn.
    directory = workDirectory.resolve("burn");
  }

  /** Every file of a project's part of the archive. */
  List<Spanning.File> filesOf(BurnOrder order, BurnOrder.Source project) throws IOException {
    Snapshot snapshot = snapshotOf(order, project.name().value());
    if (!snapshot.summary().digest().equals(project.digest())) {
      throw new IOException("history-service's snapshot is not the one that was ordered");
    }
    Path changelog = Files.createDirectories(directory).resolve("changelog");
    String sha256 =
        download(
            "the changelog",
            () -> archive.jobChangelog(order.attempt().job(), project.name()),
            changelog);
    String name = project.name().value();
    List<Spanning.File> files = new ArrayList<>(inTree(name, snapshot.files()));
    files.add(new Spanning.File(Manifest.changelogOf(name), sha256, Files.size(changelog), false));
    if (!snapshot.omitted().isEmpty()) {
      byte[] list = Omissions.format(inTree(name, snapshot.omitted()));
      files.add(new Spanning.File(Omissions.pathIn(name), Sha256.of(list), list.length, false));
    }
    return files;
  }

  private Snapshot snapshotOf(BurnOrder order, String project) throws IOException {
    try (Payload json =
        ask(
            "the snapshot",
            () -> archive.jobSnapshot(order.attempt().job(), new ProjectName(project)))) {
      return Json.read(new Body("the snapshot", json.stream()), Snapshot.class);
    }
  }

  private static List<Spanning.File> inTree(String project, List<Snapshot.Member> files) {
    return files.stream()
        .map(
            file ->
                new Spanning.File(
                    Manifest.treeOf(project) + file.location(),
                    file.sha256(),
                    file.size(),
                    file.executable()))
        .toList();
  }

  /** With {@code base}, that of the archive that it is an increment on. */
  List<Manifest.Entry> manifestOf(BurnOrder order, BurnOrder.Source project, boolean base)
      throws IOException {
    List<StoredFile> files;
    try (Payload json =
        ask("the manifest", () -> archive.jobFiles(order.attempt().job(), project.name(), base))) {
      files = Json.readList(new Body("the manifest", json.stream()), StoredFile.class);
    }
    return files.stream()
        .map(
            file ->
                new Manifest.Entry(
                    file.path(),
                    file.sha256(),
                    file.size(),
                    file.executable(),
                    file.volume(),
                    file.part()))
        .toList();
  }

  /** Keeps no other content, so that the work directory holds one volume's at a time. */
  Map<String, Path> fetch(BurnOrder order, List<Manifest.Entry> entries, Burn.Progress progress)
      throws IOException {
    Path folder = Files.createDirectories(directory.resolve("content"));
    Map<String, Manifest.Entry> wanted =
        entries.stream()
            .collect(Collectors.toMap(Manifest.Entry::sha256, entry -> entry, (first, _) -> first));
    if (!wanted.keySet().stream().allMatch(Sha256::isDigest)) {
      throw new IOException("the manifest has a digest that is not a SHA-256");
    }
    try (Stream<Path> present = Files.list(folder)) {
      for (Path file :
          present.filter(file -> !wanted.containsKey(file.getFileName().toString())).toList()) {
        Files.delete(file);
      }
    }
    long total = wanted.values().stream().mapToLong(Manifest.Entry::size).sum();
    AtomicLong done = new AtomicLong();
    Parallel.forEach(
        wanted.values(),
        PARALLEL_FETCHES,
        entry -> {
          fetch(order, entry, folder.resolve(entry.sha256()));
          progress.advance(Phase.MASTERING, done.addAndGet(entry.size()), total, 0);
        });
    return wanted.keySet().stream().collect(Collectors.toMap(sha256 -> sha256, folder::resolve));
  }

  Path imageFile() throws IOException {
    return Files.createDirectories(directory).resolve("image");
  }

  void discard() throws IOException {
    Trees.delete(directory);
  }

  private void fetch(BurnOrder order, Manifest.Entry entry, Path place) throws IOException {
    if (Files.exists(place) && Sha256.of(place).equals(entry.sha256())) {
      return;
    }
    if (entry.path().equals(Omissions.pathIn(entry.project()))) {
      Files.write(
          place,
          Omissions.format(inTree(entry.project(), snapshotOf(order, entry.project()).omitted())));
      return;
    }
    String found =
        entry.path().equals(Manifest.changelogOf(entry.project()))
            ? download(
                entry.path(),
                () -> archive.jobChangelog(order.attempt().job(), new ProjectName(entry.project())),
                place)
            : download(
                entry.path(),
                () -> archive.jobObject(order.attempt().job(), entry.sha256()),
                place);
    if (!found.equals(entry.sha256())) {
      throw new IOException(
          entry.path() + " does not match its SHA-256 as the server sends it; check its store");
    }
  }

  /** Returns the digest of what came. */
  private String download(String what, Supplier<Payload> source, Path file) throws IOException {
    try (InputStream in = new Body(what, ask(what, source).stream());
        OutputStream out = Files.newOutputStream(file)) {
      return Sha256.copy(in, out);
    }
  }

  private static <T> T ask(String what, Supplier<T> call) throws IOException {
    try {
      return call.get();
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
    private final String what;

    Body(String what, InputStream in) {
      super(in);
      this.what = what;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) {
      try {
        return in.read(bytes, offset, length);
      } catch (IOException e) {
        throw Problem.Kind.UNAVAILABLE.because(what + " broke off: " + IoErrors.describe(e));
      }
    }
  }
}
