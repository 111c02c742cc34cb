package weft.sccs.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import weft.model.Sid;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.Delta.Listed;
import weft.sccs.format.Delta.Summary;
import weft.sccs.format.Oddity.Kind;

/** Reads the entries of a delta table, each from its ^As to its ^Ae. */
final class DeltaParser {
  private static final int MAX_LISTED = 2_000_000;

  private final HeaderLines lines;
  private final Oddities oddities;
  private boolean bitKeeperMetadata;
  private int listedSoFar;

  DeltaParser(HeaderLines lines, Oddities oddities) {
    this.lines = lines;
    this.oddities = oddities;
  }

  boolean sawBitKeeperMetadata() {
    return bitKeeperMetadata;
  }

  Delta parse() throws IOException {
    String statistics = lines.argument();
    lines.advance();
    int line = lines.number();
    Summary summary = summary();
    Sid sid = summary.sid();
    if (!areStatistics(statistics)) {
      note(Kind.STATISTICS, sid, "has the line statistics " + Bytes.quote(statistics));
    }
    List<Listed> listed = new ArrayList<>();
    boolean inComment = false;
    for (lines.advance(); lines.key() != 'e'; lines.advance()) {
      char key = lines.key();
      switch (key) {
        case 'i', 'x', 'g' -> list(sid, listed);
        case 'm', 'S' -> {}
        case 'c' -> bitKeeperMetadata |= lines.at(2) >= 'A' && lines.at(2) <= 'Z';
        default -> throw lines.expected("the rest of delta " + sid + " or its ^Ae");
      }
      if (inComment && key != 'c') {
        note(Kind.MISPLACED_LINE, sid, "has a ^A" + key + " line after its comment");
      }
      inComment |= key == 'c';
    }
    if (listed.size() > 1) {
      // Where one delta both includes and drops another, CSSC drops it, so that ruling goes first.
      listed.sort(Comparator.comparing(Listed::included));
    }
    return new Delta(lines.takeThroughCurrent(), line, summary, listed);
  }

  private static boolean areStatistics(String text) {
    int first = text.indexOf('/');
    int second = text.indexOf('/', first + 1);
    return second > 0
        && Bytes.number(text, 0, first) >= 0
        && Bytes.number(text, first + 1, second) >= 0
        && Bytes.number(text, second + 1, text.length()) >= 0;
  }

  /** The user may be blank or hold spaces, so the serials are found from the end of the line. */
  private Summary summary() throws DamagedSFileException {
    String[] fields = lines.key() == 'd' ? lines.fields(5) : new String[0];
    if (fields.length < 5) {
      throw lines.expected("^Ad with a type, SID, date, time, user and two serials");
    }
    String type = fields[0];
    if (!type.equals("D") && !type.equals("R") && !type.equals("U")) {
      throw lines.damage(Bytes.quote(type) + " is not a type of delta");
    }
    Sid sid;
    try {
      sid = Sid.parse(fields[1]);
    } catch (IllegalArgumentException _) {
      throw lines.damage(Bytes.quote(fields[1]) + " is not a SID");
    }
    Timestamp time = Timestamp.parse(fields[2], fields[3]);
    if (time == null) {
      throw lines.damage(Bytes.quote(fields[2] + " " + fields[3]) + " is not a date and time");
    }
    if (!time.wellFormed()) {
      String written = Bytes.quote(fields[2] + " " + fields[3]);
      note(Kind.DATE, sid, "is dated " + written + ", which is read as " + time.local());
    }
    String rest = fields[4].stripTrailing();
    int last = rest.lastIndexOf(' ');
    int beforeLast = rest.lastIndexOf(' ', last - 1);
    int serial = Bytes.number(rest, beforeLast + 1, last);
    int predecessor = Bytes.number(rest, last + 1, rest.length());
    if (serial <= 0 || predecessor < 0) {
      throw lines.damage("delta " + sid + " lacks a valid serial or predecessor");
    }
    String user = rest.substring(0, Math.max(beforeLast, 0)).strip();
    if (user.isEmpty()) {
      note(Kind.BLANK_USER, sid, "has no user");
    }
    return new Summary(type.charAt(0), sid, time, user, serial, predecessor);
  }

  private void list(Sid sid, List<Listed> listed) throws DamagedSFileException {
    String text = lines.argument();
    if (text.isBlank()) {
      note(Kind.EMPTY_LIST, sid, "has a ^A" + lines.key() + " line with no list");
    }
    int from = 0;
    while (from < text.length()) {
      int space = text.indexOf(' ', from);
      int to = space < 0 ? text.length() : space;
      if (to > from) {
        int serial = Bytes.number(text, from, to);
        if (serial < 0) {
          throw lines.expected("a list of serials");
        }
        if (++listedSoFar > MAX_LISTED) {
          throw lines.damage("its lists have over 2,000,000 serials, the most that Weft reads");
        }
        listed.add(new Listed(serial, lines.key() == 'i'));
      }
      from = to + 1;
    }
  }

  private void note(Kind kind, Sid sid, String detail) {
    oddities.add(kind, "delta " + sid + " " + detail);
  }
}
