package weft.sccs.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.chunks.ChunkException;
import weft.files.Durable;
import weft.files.FileNames;
import weft.files.IoErrors;
import weft.model.Changeset;
import weft.model.Mode;
import weft.sccs.Fingerprint;
import weft.sccs.ManyRevisions;
import weft.sccs.SFile;
import weft.sccs.changelog.UserMap;
import weft.sccs.format.DamagedSFileException;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;
import weft.sccs.tree.Pointers;

/** Writes every live delta below a directory as one stream: all contents, then all commits. */
public final class GitExport {

  private static final String NO_SUCH_PATH = "git allows no such path";

  private final ZoneId zone;
  private final OutputStream out;
  private final List<GitRevision> revisions = new ArrayList<>();

  /** An s-file that is not in the stream, and why. Both are text for the user. */
  public record LeftOut(String file, String cause) {}

  private GitExport(ZoneId zone, OutputStream out) {
    this.zone = zone;
    this.out = out;
  }

  /**
   * {@code zone} is that of the dates which name none. If a delta is only seconds old, this waits
   * until no new one can join its commit.
   */
  public static List<LeftOut> write(Path root, ZoneId zone, UserMap users, OutputStream out)
      throws IOException {
    Sources sources = Sources.of(root);
    if (sources.files().isEmpty()) {
      throw new IOException(root + " has no s-file in a folder named SCCS");
    }
    return new GitExport(zone, out)
        .write(root, awaitQuiet(root, sources) ? Sources.of(root) : sources, users);
  }

  /** For a tree that a server has just exported, to which nobody adds deltas. */
  public static List<LeftOut> writeExported(Path root, UserMap users, OutputStream out)
      throws IOException {
    return new GitExport(ZoneOffset.UTC, out).write(root, Sources.of(root), users);
  }

  private static LeftOut leftOut(String bytes, String cause) {
    return new LeftOut(new String(bytes.getBytes(ISO_8859_1), UTF_8), cause);
  }

  private List<LeftOut> write(Path root, Sources sources, UserMap users) throws IOException {
    List<LeftOut> leftOut = new ArrayList<>();
    print("feature done\n");
    for (Sources.Source source : sources.files()) {
      Optional<String> cause =
          !sources.logged().iterator().hasNext() && Commits.isRefusedByGit(source.path())
              ? Optional.of(NO_SUCH_PATH)
              : writeContents(root, source);
      cause.ifPresent(text -> leftOut.add(leftOut(source.location(), text)));
    }
    Commits commits = new Commits(out, users, revisions.size());
    Replay replay = new Replay(commits, revisions, sources.logged());
    for (Changeset changeset : sources.logged()) {
      replay.write(changeset);
    }
    for (Changesets.Changeset changeset :
        Changesets.of(revisions.stream().filter(revision -> !replay.wrote(revision)).toList())) {
      commits.write(changeset);
    }
    commits.refused().forEach(path -> leftOut.add(leftOut(path, NO_SUCH_PATH)));
    print("done\n");
    return leftOut;
  }

  /** Returns why, if the s-file cannot be read; nothing of it has then been written. */
  private Optional<String> writeContents(Path root, Sources.Source source) throws IOException {
    Path file = FileNames.resolve(root, source.location());
    try {
      SFile sFile = SFile.load(file);
      boolean executable =
          sFile.isExecutable()
              || Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_EXECUTE);
      List<Delta> live = sFile.liveDeltas();
      Map<Integer, Integer> blobs = new HashMap<>();
      Blobs next =
          (delta, size, content) -> {
            int blob = revisions.size() + 1;
            blobs.put(delta.serial(), blob);
            revisions.add(
                revision(
                    source, executable, delta, blob, blobs.getOrDefault(delta.predecessor(), 0)));
            print("blob\nmark :" + blob + "\ndata " + size + "\n");
            content.writeTo(out);
            print("\n");
          };
      if (Pointers.areIn(sFile)) {
        writeLarge(Pointers.read(sFile, live), Pointers.inTree(root), next);
        return Optional.empty();
      }
      try (Spool spool = new Spool(live.size())) {
        ManyRevisions.extract(sFile, live, spool.contents());
        for (int n = 0; n < live.size(); n++) {
          next.write(live.get(n), spool.contents().get(n).size(), spool.contents().get(n)::sendTo);
        }
      }
      return Optional.empty();
    } catch (DamagedSFileException | SccsException | ChunkException | FileSystemException e) {
      return Optional.of(IoErrors.cause(e));
    }
  }

  private interface Blobs {
    void write(Delta delta, long size, Durable.Content content) throws IOException;
  }

  /** They are read twice, since a blob that has begun cannot be left out. */
  private static void writeLarge(
      Map<Delta, Fingerprint> revisions, Pointers.Contents contents, Blobs blobs)
      throws IOException {
    for (Fingerprint content : revisions.values()) {
      try (InputStream in = contents.open(content)) {
        if (in.transferTo(OutputStream.nullOutputStream()) != content.size()) {
          throw new ChunkException("a large revision does not have its stated size");
        }
      }
    }
    for (Map.Entry<Delta, Fingerprint> each : revisions.entrySet()) {
      blobs.write(
          each.getKey(),
          each.getValue().size(),
          stream -> {
            try (InputStream in = contents.open(each.getValue())) {
              in.transferTo(stream);
            } catch (ChunkException | FileSystemException e) {
              throw new IOException(
                  "the tree changed during the export: " + IoErrors.describe(e), e);
            }
          });
    }
  }

  private GitRevision revision(
      Sources.Source source, boolean executable, Delta delta, int blob, int parent) {
    Instant time = delta.instant(zone);
    ZoneOffset offset =
        ZoneOffset.ofTotalSeconds(
            (int) (delta.localTime().toEpochSecond(ZoneOffset.UTC) - time.getEpochSecond()));
    return new GitRevision(
        source.key(),
        source.path(),
        executable ? Mode.EXECUTABLE : Mode.FILE,
        delta.sid(),
        delta.user(),
        time,
        offset,
        delta.comment(),
        delta.mrs(),
        blob,
        parent);
  }

  /** Returns whether it had to wait. A delta is never younger than the s-file that holds it. */
  private static boolean awaitQuiet(Path root, Sources sources) throws IOException {
    Instant now = Instant.now();
    Instant newest = Instant.EPOCH;
    for (Sources.Source source : sources.files()) {
      Path file = FileNames.resolve(root, source.location());
      try {
        if (Files.getLastModifiedTime(file)
            .toInstant()
            .isAfter(now.minus(Changesets.RECENT_WINDOW).minusSeconds(1))) {
          newest =
              Collections.max(
                  List.of(
                      newest,
                      SFile.read(file).deltas().getFirst().instant(ZoneId.systemDefault())));
        }
      } catch (IOException e) {
        // The export itself meets this again, and reports it.
      }
    }
    Duration wait = Duration.between(now, newest.plus(Changesets.RECENT_WINDOW).plusSeconds(1));
    if (!wait.isPositive() || newest.isAfter(now)) {
      return false;
    }
    try {
      Thread.sleep(wait);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    }
  }

  private void print(String text) throws IOException {
    out.write(text.getBytes(ISO_8859_1));
  }
}
