package weft.agent;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import weft.disc.Archive;
import weft.disc.DiscLabel;
import weft.files.IoErrors;
import weft.files.Parallel;
import weft.files.Sha256;
import weft.files.Trees;
import weft.protocol.HttpApi;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.BurnOrder;
import weft.protocol.events.BurnEvent.Phase;
import weft.protocol.history.Snapshot;

/**
 * Fetches what goes on a disc into the work directory. An {@link IOException} fails the attempt. A
 * {@link ProblemException} is an outage, after which the next try goes on from what has arrived.
 */
final class Materials {
  private static final int PARALLEL_FETCHES = 4;

  private final HttpApi history;
  private final HttpApi archive;
  private final Path directory;

  Materials(HttpApi history, HttpApi archive, Path workDirectory) {
    this.history = history;
    this.archive = archive;
    // A folder of our own, since it is emptied after each burn.
    directory = workDirectory.resolve("burn");
  }

  Snapshot snapshot(BurnOrder order) throws IOException {
    String route = "/internal/snapshots/" + order.attempt().job();
    Snapshot snapshot = ask("the snapshot", () -> history.get(route, Snapshot.class));
    if (!snapshot.summary().digest().equals(order.digest())
        || !Sha256.isDigest(order.digest())
        || !snapshot.files().stream().allMatch(file -> Sha256.isDigest(file.sha256()))) {
      throw new IOException("history-service's snapshot is not the one that was ordered");
    }
    return snapshot;
  }

  static long bytesOf(Collection<Snapshot.Member> files) {
    return files.stream().mapToLong(Snapshot.Member::size).sum();
  }

  Archive fetch(BurnOrder order, Snapshot snapshot, Burn.Progress progress) throws IOException {
    Files.createDirectories(directory);
    Path changelog = directory.resolve("changelog");
    String route = "/internal/jobs/" + order.attempt().job() + "/changelog";
    download("the changelog", archive, route, changelog);

    Collection<Snapshot.Member> objects =
        snapshot.files().stream()
            .collect(Collectors.toMap(Snapshot.Member::sha256, file -> file, (first, _) -> first))
            .values();
    long total = bytesOf(objects);
    AtomicLong done = new AtomicLong();
    Parallel.forEach(
        objects,
        PARALLEL_FETCHES,
        file -> {
          fetchObject(file);
          progress.advance(Phase.MASTERING, done.addAndGet(file.size()), total);
        });

    List<Archive.File> files =
        snapshot.files().stream()
            .map(
                file ->
                    new Archive.File(
                        file.location(), placeOf(file), file.sha256(), file.executable()))
            .toList();
    DiscLabel.Project state =
        new DiscLabel.Project(order.project().value(), order.changeset(), order.digest());
    return new Archive(
        snapshot.summary().made(), List.of(new Archive.Project(state, files, changelog)));
  }

  Path imageFile() {
    return directory.resolve("image");
  }

  void discard() throws IOException {
    Trees.delete(directory);
  }

  private Path placeOf(Snapshot.Member file) {
    return directory.resolve(file.sha256());
  }

  private void fetchObject(Snapshot.Member file) throws IOException {
    Path place = placeOf(file);
    if (Files.exists(place) && Sha256.of(place).equals(file.sha256())) {
      return;
    }
    String route = "/internal/objects/" + file.sha256();
    if (!download(file.location(), history, route, place).equals(file.sha256())) {
      throw new IOException(
          file.location()
              + " does not match its SHA-256 as history-service sends it; check its store");
    }
  }

  /** Returns the digest of what came. */
  private static String download(String what, HttpApi service, String route, Path file)
      throws IOException {
    try (InputStream in = new Body(what, ask(what, () -> service.open(route)).body());
        OutputStream out = Files.newOutputStream(file)) {
      return Sha256.copy(in, out);
    }
  }

  private static <T> T ask(String what, Supplier<T> call) throws IOException {
    try {
      return call.get();
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.UNAVAILABLE) || e.is(Problem.Kind.UNAUTHENTICATED)) {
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
