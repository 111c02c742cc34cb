package weft.sccs.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.Policies;
import weft.scratch.Scratch;

/**
 * What s-files cannot say of a project: which belong together, and its changesets.
 *
 * @param after set if the tree is no whole project, but what an import adds to one
 */
public record TreeLog(
    @Nullable Head after,
    Setup setup,
    Iterable<Part> parts,
    Iterable<Kept> kept,
    Iterable<Changeset> changesets) {
  static final String FORMAT = "weft-log";
  static final int VERSION = 2;

  /** For a whole project. */
  public TreeLog(
      Setup setup, Iterable<Part> parts, Iterable<Kept> kept, Iterable<Changeset> changesets) {
    this(null, setup, parts, kept, changesets);
  }

  /** A project's newest changeset. */
  public record Head(long number, String digest) {}

  /**
   * Whether text files are edited jointly, the policies, and the user that each old login stands
   * for.
   */
  public record Setup(boolean joint, Policies policies, SortedMap<String, String> logins) {
    public static Setup plain() {
      return new Setup(false, Policies.NONE, new TreeMap<>());
    }
  }

  /** One s-file of a history's chain. Parts count from 1. */
  public record Part(long history, int part, String origin, String location) {}

  /** A file in the attic that is no history, and why. */
  public record Kept(String location, String cause) {}

  /**
   * Reads a log and checks its digests. The exception's message gives the line and the cause. The
   * log lasts as long as {@code scratch}. It does not say which revisions are text, so none is
   * marked as that.
   */
  public static TreeLog read(InputStream in, Scratch scratch) throws IOException {
    return new LogReader(in, scratch).read();
  }

  /** Leaves the stream open. */
  public void write(OutputStream stream) throws IOException {
    OutputStream out = new BufferedOutputStream(stream, 1 << 16);
    line(out, FORMAT, VERSION);
    if (after != null) {
      line(out, "after", after.number(), after.digest());
    }
    if (setup.joint()) {
      line(out, "joint");
    }
    for (Policies.Entry policy : setup.policies().entries()) {
      line(out, "policy", policy.kind(), Words.quote(policy.value()));
    }
    for (Map.Entry<String, String> login : setup.logins().entrySet()) {
      line(out, "login", Words.quote(login.getKey()), Words.quote(login.getValue()));
    }
    for (Part part : parts) {
      line(
          out,
          "sfile",
          part.history(),
          part.part(),
          Words.quote(part.origin()),
          Words.quote(part.location()));
    }
    for (Kept file : kept) {
      line(out, "kept", Words.quote(file.location()), Words.quote(file.cause()));
    }
    long last = after == null ? 0 : after.number();
    for (Changeset changeset : changesets) {
      last = changeset.number();
      line(out, "changeset", last, changeset.digest());
      out.write(ChangesetText.lines(changeset.heading()));
      for (Changeset.Change change : changeset.changes()) {
        out.write(ChangesetText.line(change));
      }
    }
    line(out, "end", last);
    out.flush();
  }

  private static void line(OutputStream out, Object... words) throws IOException {
    out.write(
        Stream.of(words)
            .map(String::valueOf)
            .collect(Collectors.joining(" ", "", "\n"))
            .getBytes(UTF_8));
  }
}
