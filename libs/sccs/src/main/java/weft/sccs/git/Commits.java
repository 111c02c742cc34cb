package weft.sccs.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import weft.sccs.Sid;
import weft.sccs.changelog.UserMap;

/** Writes changesets as commits: the trunk on main, and each SCCS branch on one of its own. */
final class Commits {
  private static final String TRUNK = "main";

  /** For a trunk delta that was made below a higher one, and so never was the tip. */
  private static final String ASIDE = "sccs-aside";

  private final OutputStream out;
  private final UserMap users;
  private final Map<String, Sid> tips = new HashMap<>();
  private final Map<Integer, Integer> commitOfBlob = new HashMap<>();
  private final Set<String> started = new HashSet<>(Set.of(TRUNK));
  private int lastMark;

  Commits(OutputStream out, UserMap users, int lastMark) {
    this.out = out;
    this.users = users;
    this.lastMark = lastMark;
  }

  /** Text as the byte string of its UTF-8. */
  static String bytes(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  void write(Changesets.Changeset changeset) throws IOException {
    Map<String, List<Revision>> byBranch = new TreeMap<>();
    for (Revision revision : changeset.revisions()) {
      byBranch.computeIfAbsent(branchOf(revision), _ -> new ArrayList<>()).add(revision);
    }
    for (Map.Entry<String, List<Revision>> branch : byBranch.entrySet()) {
      commit(
          branch.getKey(),
          changeset,
          branch.getValue().stream().sorted(Comparator.comparing(Revision::path)).toList());
    }
  }

  private String branchOf(Revision revision) {
    Sid sid = revision.sid();
    if (!sid.isTrunk()) {
      return "sccs-" + sid.release() + "." + sid.level() + "." + sid.branch();
    }
    Sid tip = tips.merge(revision.key(), sid, (old, next) -> old.compareTo(next) > 0 ? old : next);
    return tip.equals(sid) ? TRUNK : ASIDE;
  }

  private void commit(String branch, Changesets.Changeset changeset, List<Revision> revisions)
      throws IOException {
    int mark = ++lastMark;
    String message = message(changeset.comment(), revisions);
    String when =
        Math.max(0, changeset.time().getEpochSecond())
            + " "
            + offset(revisions.getFirst().offset());
    StringBuilder text =
        new StringBuilder("commit refs/heads/" + branch + "\nmark :" + mark + "\n");
    text.append("committer ")
        .append(identity(changeset.user()))
        .append(' ')
        .append(when)
        .append("\ndata ")
        .append(message.length())
        .append('\n')
        .append(message);
    Integer fork = commitOfBlob.get(revisions.getFirst().parent());
    if (started.add(branch) && fork != null) {
      text.append("from :").append(fork).append('\n');
    }
    for (Revision revision : revisions) {
      text.append(revision.executable() ? "M 100755 :" : "M 100644 :")
          .append(revision.blob())
          .append(' ')
          .append(quoted(revision.path()))
          .append('\n');
      commitOfBlob.put(revision.blob(), mark);
    }
    out.write(text.append('\n').toString().getBytes(ISO_8859_1));
  }

  /** The trailers keep what git has no field for. */
  private static String message(String comment, List<Revision> revisions) {
    StringBuilder message =
        new StringBuilder(
                comment.isBlank()
                    ? "(no comment)"
                    : bytes(comment.replace('\0', '\uFFFD').stripTrailing()))
            .append("\n\n");
    revisions.stream()
        .flatMap(revision -> revision.mrs().stream())
        .filter(mr -> !mr.isBlank())
        .distinct()
        .forEach(mr -> message.append("SCCS-MR: ").append(quotedIfOdd(mr)).append('\n'));
    revisions.forEach(
        revision ->
            message
                .append("SCCS-Delta: ")
                .append(quotedIfOdd(revision.path()))
                .append(' ')
                .append(revision.sid())
                .append('\n'));
    return message.toString();
  }

  /** {@code Name <address>}, whatever the map or the s-file holds. */
  private String identity(String user) {
    String login = bytes(user);
    String described = users.describe(login).orElse(login);
    Matcher address = Pattern.compile("<([^<>]*)>").matcher(described);
    boolean hasAddress = address.find();
    String name = plain(hasAddress ? described.substring(0, address.start()) : described);
    return Stream.of(name, plain(login))
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElse("unknown")
        + " <"
        + plain(hasAddress ? address.group(1) : login)
        + ">";
  }

  private static String plain(String text) {
    return text.replaceAll("[<>\\x00-\\x1f]", " ").trim();
  }

  private static String offset(ZoneOffset offset) {
    int minutes = Math.clamp(offset.getTotalSeconds() / 60, -14 * 60, 14 * 60);
    return String.format(
        Locale.ROOT,
        "%s%02d%02d",
        minutes < 0 ? "-" : "+",
        Math.abs(minutes) / 60,
        Math.abs(minutes) % 60);
  }

  private static String quotedIfOdd(String text) {
    String quoted = quoted(text);
    return quoted.length() == text.length() + 2 ? text : quoted;
  }

  /** As git quotes paths, in ASCII. */
  private static String quoted(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    text.chars()
        .forEach(
            c ->
                quoted.append(
                    c < ' ' || c > '~' || c == '"' || c == '\\'
                        ? String.format(Locale.ROOT, "\\%03o", c)
                        : String.valueOf((char) c)));
    return quoted.append('"').toString();
  }
}
