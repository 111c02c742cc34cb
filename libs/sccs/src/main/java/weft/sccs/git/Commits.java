package weft.sccs.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.Sid;
import weft.sccs.changelog.UserMap;

/** Writes changesets as commits: the trunk on main, and each SCCS branch on one of its own. */
final class Commits {
  static final String TRUNK = "main";

  /** For a trunk delta that was made below a higher one, and so never was the tip. */
  private static final String ASIDE = "sccs-aside";

  private static final Pattern REFUSED_BY_GIT =
      Pattern.compile("(?i)(^|[/\\\\])(\\.git[. ]*|git~1|\\.\\.?)([/\\\\]|\\z)");

  private final OutputStream out;
  private final UserMap users;
  private final Map<String, Sid> tips = new HashMap<>();
  private final Map<Integer, Integer> commitOfBlob = new HashMap<>();
  private final Set<String> started = new HashSet<>(Set.of(TRUNK));
  private final Set<String> refused = new TreeSet<>();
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

  /** The paths that were left out, since git allows no such name. */
  Set<String> refused() {
    return refused;
  }

  /** Puts each revision on the branch that its SID tells. */
  void write(Changesets.Changeset changeset) throws IOException {
    write(changeset, this::branchOf);
  }

  /** For revisions that a log keeps off the trunk. */
  void writeAside(Changesets.Changeset changeset) throws IOException {
    write(changeset, revision -> revision.sid().isTrunk() ? ASIDE : branchOf(revision));
  }

  private void write(Changesets.Changeset changeset, Function<GitRevision, String> branchOf)
      throws IOException {
    Map<String, List<GitRevision>> byBranch =
        changeset.revisions().stream()
            .collect(Collectors.groupingBy(branchOf, TreeMap::new, Collectors.toList()));
    for (Map.Entry<String, List<GitRevision>> branch : byBranch.entrySet()) {
      commit(branch.getKey(), changeset.with(branch.getValue()), List.of(), null);
    }
  }

  private String branchOf(GitRevision revision) {
    Sid sid = revision.sid();
    if (!sid.isTrunk()) {
      return "sccs-" + sid.release() + "." + sid.level() + "." + sid.branch();
    }
    return sid.compareTo(tips.getOrDefault(revision.key(), sid)) >= 0 ? TRUNK : ASIDE;
  }

  void startBranch(String branch, int commit) throws IOException {
    started.add(branch);
    print("reset refs/heads/" + branch + "\nfrom :" + commit + "\n\n");
  }

  void tag(String name, int commit, Changesets.Changeset changeset) throws IOException {
    print(
        "tag "
            + name
            + "\nfrom :"
            + commit
            + "\ntagger "
            + signed(changeset, message(changeset.comment(), List.of())));
  }

  /** Returns its mark. */
  int commit(
      String branch, Changesets.Changeset changeset, List<String> removed, @Nullable Integer merged)
      throws IOException {
    List<GitRevision> revisions =
        changeset.revisions().stream()
            .filter(revision -> isAllowed(revision.path()))
            .sorted(Comparator.comparing(GitRevision::path))
            .toList();
    int mark = ++lastMark;
    StringBuilder text =
        new StringBuilder("commit refs/heads/" + branch + "\nmark :" + mark + "\ncommitter ");
    text.append(signed(changeset.with(revisions), message(changeset.comment(), revisions)));
    Integer fork = revisions.isEmpty() ? null : commitOfBlob.get(revisions.getFirst().parent());
    if (started.add(branch) && fork != null) {
      text.append("from :").append(fork).append('\n');
    }
    if (merged != null) {
      text.append("merge :").append(merged).append('\n');
    }
    removed.stream()
        .filter(this::isAllowed)
        .forEach(path -> text.append("D ").append(quoted(path)).append('\n'));
    for (GitRevision revision : revisions) {
      text.append(
              switch (revision.mode()) {
                case FILE -> "M 100644 :";
                case EXECUTABLE -> "M 100755 :";
                case SYMLINK -> "M 120000 :";
              })
          .append(revision.blob())
          .append(' ')
          .append(quoted(revision.path()))
          .append('\n');
      commitOfBlob.putIfAbsent(revision.blob(), mark);
      if (branch.equals(TRUNK)) {
        tips.put(revision.key(), revision.sid());
      }
    }
    print(text.append('\n').toString());
    return mark;
  }

  static boolean isRefusedByGit(String path) {
    return REFUSED_BY_GIT.matcher(path).find();
  }

  private boolean isAllowed(String path) {
    if (isRefusedByGit(path)) {
      refused.add(path);
    }
    return !refused.contains(path);
  }

  private String signed(Changesets.Changeset changeset, String message) {
    ZoneOffset zone =
        changeset.revisions().isEmpty()
            ? ZoneOffset.UTC
            : changeset.revisions().getFirst().offset();
    return identity(changeset.user())
        + " "
        + Math.max(0, changeset.time().getEpochSecond())
        + " "
        + offset(zone)
        + "\ndata "
        + message.length()
        + "\n"
        + message;
  }

  private void print(String text) throws IOException {
    out.write(text.getBytes(ISO_8859_1));
  }

  /** The trailers keep what git has no field for. */
  private static String message(String comment, List<GitRevision> revisions) {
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
