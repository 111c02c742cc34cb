package weft.sccs.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;

/** A changeset as the log spells it. Stored digests depend on every byte of this spelling. */
public final class ChangesetText {
  private ChangesetText() {}

  /** The changeset of that number, with the digest that it has after its parent's. */
  public static Changeset after(
      String parentDigest, long number, Changeset.Heading heading, List<Changeset.Change> changes) {
    MessageDigest digest = beginDigest(parentDigest, number, heading);
    changes.forEach(change -> digest.update(line(change)));
    return Changeset.of(number, Sha256.hex(digest), heading, changes);
  }

  /** It lacks only the {@link #line} of each change. */
  static MessageDigest beginDigest(String parentDigest, long number, Changeset.Heading heading) {
    MessageDigest digest = Sha256.newDigest();
    digest.update((parentDigest + " " + number + "\n").getBytes(UTF_8));
    digest.update(lines(heading));
    return digest;
  }

  static byte[] lines(Changeset.Heading heading) {
    Changeset.Link link = heading.link();
    Changeset.Source source = heading.source();
    return (line("branch", Words.quote(heading.branch().value()))
            + line("author", Words.quote(heading.author()))
            + line("time", heading.time().toString())
            + line("comment", Words.quote(heading.comment()))
            + (link == null
                ? ""
                : line(
                    wordOf(link.kind()),
                    Words.quote(link.name().value()),
                    Long.toString(link.changeset())))
            + (source == null
                ? ""
                : line(
                    "source",
                    Words.quote(source.revision())
                        + (source.name() == null ? "" : " " + Words.quote(source.name()))))
            + heading.mrs().stream()
                .map(mr -> line("mr", Words.quote(mr)))
                .collect(Collectors.joining()))
        .getBytes(UTF_8);
  }

  static byte[] line(Changeset.Change change) {
    TreeEntry entry = change.entry();
    ProjectPath from = change.from();
    return line(
            wordOf(change.kind()),
            Long.toString(entry.history()),
            entry.sid().toString(),
            wordOf(entry.mode()),
            entry.sha256(),
            Long.toString(entry.size()),
            Words.quote(entry.path().value())
                + (from == null ? "" : " " + Words.quote(from.value())))
        .getBytes(UTF_8);
  }

  static String wordOf(Changeset.Kind kind) {
    return kind.name().toLowerCase(Locale.ROOT);
  }

  static String wordOf(Changeset.LinkKind kind) {
    return switch (kind) {
      case BRANCH -> "from";
      case TAG -> "tag";
      case MERGE -> "merge";
      case PICK -> "pick";
      case COMMENT -> "corrects";
      case CLOSE -> "close";
      case REOPEN -> "reopen";
      case UNTAG -> "untag";
      case DIVERGE -> "diverge";
    };
  }

  static String wordOf(Mode mode) {
    return switch (mode) {
      case FILE -> "644";
      case EXECUTABLE -> "755";
      case SYMLINK -> "link";
    };
  }

  private static String line(String... words) {
    return "\t" + String.join(" ", words) + "\n";
  }
}
