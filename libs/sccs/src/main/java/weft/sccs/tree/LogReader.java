package weft.sccs.tree;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.SavedText;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.Plural;
import weft.model.Policies;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.scratch.Scratch;

/** Parses a log, also one that an editor has given a BOM, CRLF, blank lines or other indents. */
final class LogReader {
  private static final int LONGEST_LINE = 16 << 20;

  private static final Map<String, Changeset.Kind> KINDS =
      Stream.of(Changeset.Kind.values())
          .collect(Collectors.toMap(ChangesetText::wordOf, kind -> kind));
  private static final Map<String, Mode> MODES =
      Stream.of(Mode.values()).collect(Collectors.toMap(ChangesetText::wordOf, mode -> mode));

  private final Reader in;
  private final Scratch scratch;
  private int lineNumber;
  private List<String> line = List.of();

  LogReader(InputStream stream, Scratch scratch) throws IOException {
    this.scratch = scratch;
    in =
        new BufferedReader(
            new InputStreamReader(SavedText.withoutMark(stream), UTF_8.newDecoder()));
  }

  TreeLog read() throws IOException {
    try {
      return log();
    } catch (CharacterCodingException e) {
      throw new IOException("it is not UTF-8 text", e);
    } catch (NumberFormatException | DateTimeException e) {
      throw new IOException("line " + lineNumber + ": a number or time is malformed", e);
    } catch (IllegalArgumentException e) {
      throw new IOException("line " + lineNumber + ": " + e.getMessage(), e);
    }
  }

  private TreeLog log() throws IOException {
    advance();
    require(!line.isEmpty(), "the log is empty");
    String version = fields(TreeLog.FORMAT, 1).getFirst();
    require(
        version.matches("[1-" + TreeLog.VERSION + "]"),
        "version " + version + " of the log needs a later release of Weft");
    advance();
    TreeLog.Head after = null;
    if (at("after")) {
      after = new TreeLog.Head(Long.parseLong(fields("after", 2).getFirst()), line.getLast());
      advance();
    }
    TreeLog.Setup setup = setup();
    List<TreeLog.Part> parts = scratch.list(TreeLog.Part.class);
    for (; at("sfile"); advance()) {
      List<String> fields = fields("sfile", 4);
      parts.add(
          new TreeLog.Part(
              Long.parseLong(fields.get(0)),
              Integer.parseInt(fields.get(1)),
              fields.get(2),
              fields.get(3)));
    }
    List<TreeLog.Kept> kept = scratch.list(TreeLog.Kept.class);
    for (; at("kept"); advance()) {
      List<String> fields = fields("kept", 2);
      kept.add(new TreeLog.Kept(fields.get(0), fields.get(1)));
    }
    ChangesetChain changesets =
        after == null
            ? new ChangesetChain(scratch, 0, Changeset.NO_PARENT)
            : new ChangesetChain(scratch, after.number(), after.digest());
    while (at("changeset")) {
      addChangeset(changesets);
    }
    require(
        Long.parseLong(fields("end", 1).getFirst()) == changesets.lastNumber(),
        "changesets are missing before the end");
    advance();
    require(line.isEmpty(), "text follows the end");
    return new TreeLog(after, setup, parts, kept, changesets);
  }

  private TreeLog.Setup setup() throws IOException {
    boolean joint = at("joint");
    if (joint) {
      fields("joint", 0);
      advance();
    }
    List<Policies.Entry> policies = new ArrayList<>();
    for (; at("policy"); advance()) {
      require(policies.size() <= 2 * Policies.MOST_ENTRIES, "there are too many policies");
      policies.add(new Policies.Entry(fields("policy", 2).getFirst(), line.getLast()));
    }
    SortedMap<String, String> logins = new TreeMap<>();
    for (; at("login"); advance()) {
      logins.put(fields("login", 2).getFirst(), line.getLast());
    }
    return new TreeLog.Setup(joint, Policies.of(policies), logins);
  }

  private void addChangeset(ChangesetChain changesets) throws IOException {
    long number = changesets.lastNumber() + 1;
    int headingLine = lineNumber;
    List<String> heading = fields("changeset", 2);
    require(Long.parseLong(heading.get(0)) == number, "changeset " + number + " should be here");
    RefName branch = new RefName(nextField("branch"));
    String author = nextField("author");
    Instant time = Instant.parse(nextField("time"));
    String comment = nextField("comment");
    advance();
    ChangesetChain.Open changeset =
        changesets.begin(
            new Changeset.Heading(branch, author, time, comment, link(), source(), mrs()));
    for (; !line.isEmpty() && KINDS.containsKey(line.getFirst()); advance()) {
      changeset.add(change());
    }
    require(!line.isEmpty(), "the log is cut short");
    changeset.end();
    if (!changesets.lastDigest().equals(heading.get(1))) {
      throw new IOException(
          "line " + headingLine + ": changeset " + number + " does not match its digest");
    }
  }

  private Changeset.@Nullable Link link() throws IOException {
    for (Changeset.LinkKind kind : Changeset.LinkKind.values()) {
      if (at(ChangesetText.wordOf(kind))) {
        List<String> fields = fields(line.getFirst(), 2);
        Changeset.Link link =
            new Changeset.Link(kind, new RefName(fields.get(0)), Long.parseLong(fields.get(1)));
        advance();
        return link;
      }
    }
    return null;
  }

  private Changeset.@Nullable Source source() throws IOException {
    if (!at("source")) {
      return null;
    }
    List<String> fields = fields("source", line.size() > 2 ? 2 : 1);
    require(
        Changeset.Source.isRevision(fields.getFirst()) && fields.getLast().indexOf(0) < 0,
        "the source is no commit id or revision");
    Changeset.Source source =
        new Changeset.Source(fields.getFirst(), fields.size() > 1 ? fields.get(1) : null);
    advance();
    return source;
  }

  private List<String> mrs() throws IOException {
    List<String> mrs = new ArrayList<>();
    for (; at("mr"); advance()) {
      mrs.add(fields("mr", 1).getFirst());
      require(
          mrs.size() <= 100 && mrs.getLast().matches("[^\\p{Cc} ]{1,400}"),
          "an MR is not one word, or there are over 100");
    }
    return mrs;
  }

  private Changeset.Change change() {
    List<String> fields = fields(line.getFirst(), at("move") ? 7 : 6);
    require(MODES.containsKey(fields.get(2)), "the mode is not 644, 755 or link");
    return new Changeset.Change(
        requireNonNull(KINDS.get(line.getFirst())),
        new TreeEntry(
            new ProjectPath(fields.get(5)),
            Long.parseLong(fields.get(0)),
            Sid.parse(fields.get(1)),
            requireNonNull(MODES.get(fields.get(2))),
            fields.get(3),
            Long.parseLong(fields.get(4)),
            false),
        at("move") ? new ProjectPath(fields.get(6)) : null);
  }

  private String nextField(String keyword) throws IOException {
    advance();
    return fields(keyword, 1).getFirst();
  }

  private List<String> fields(String keyword, int count) {
    require(!line.isEmpty(), "the log is cut short");
    require(
        at(keyword) && line.size() == count + 1,
        "expected '" + keyword + "' and " + Plural.count(count, "field"));
    return line.subList(1, line.size());
  }

  private boolean at(String keyword) {
    return !line.isEmpty() && line.getFirst().equals(keyword);
  }

  /** Moves to the next line that has words. At the end there are none. */
  private void advance() throws IOException {
    int c;
    do {
      lineNumber++;
      StringBuilder text = new StringBuilder();
      boolean afterReturn = false;
      while ((c = in.read()) >= 0 && c != '\n') {
        require(text.length() < LONGEST_LINE, "the line is too long");
        require(!afterReturn || c == '\r', "its lines end in CR alone; save it with LF or CRLF");
        afterReturn = c == '\r';
        if (c != '\r') {
          text.append((char) c);
        }
      }
      line = Words.split(text.toString());
    } while (line.isEmpty() && c >= 0);
  }

  private static void require(boolean condition, String cause) {
    if (!condition) {
      throw new IllegalArgumentException(cause);
    }
  }
}
