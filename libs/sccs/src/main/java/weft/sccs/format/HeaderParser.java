package weft.sccs.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.sccs.bytes.Bytes;
import weft.sccs.bytes.Input;
import weft.sccs.format.Header.FirstLine;
import weft.sccs.format.Header.Section;
import weft.sccs.format.Oddity.Kind;

/** Reads a header, section by section. */
public final class HeaderParser {
  private static final String V6 = "\1hV6,sum=";

  private final HeaderLines lines;
  private final Oddities oddities = new Oddities();
  private final Map<Character, String> flags = new HashMap<>();

  private HeaderParser(Input in) {
    lines = new HeaderLines(in);
  }

  public static Header parse(Input in) throws IOException {
    return new HeaderParser(in).header();
  }

  private Header header() throws IOException {
    FirstLine firstLine = firstLine();
    DeltaParser entries = new DeltaParser(lines, oddities);
    List<Delta> deltas = new ArrayList<>();
    for (lines.advance(); lines.key() == 's'; lines.advance()) {
      deltas.add(entries.parse());
    }
    if (deltas.isEmpty()) {
      throw lines.expected("^As, which starts a delta");
    }
    Section users = users();
    Section flagLines = flagLines();
    Section text = text();
    boolean bitKeeper = firstLine.prefix().equals("\1H") || entries.sawBitKeeperMetadata();
    if (bitKeeper) {
      oddities.add(Kind.BITKEEPER, "BitKeeper wrote it; its metadata is kept but not used");
    }
    return new Header(
        firstLine,
        new DeltaTable(deltas),
        users,
        flagLines,
        text,
        Map.copyOf(flags),
        bitKeeper,
        oddities,
        lines.sum(),
        lines.offset());
  }

  private FirstLine firstLine() throws IOException {
    if (!lines.startsWithKey("hH")) {
      throw new DamagedSFileException(1, "not an s-file: it does not start with ^Ah");
    }
    lines.advance();
    String line = lines.line();
    if (line.endsWith("\r")) {
      throw lines.damage("its line ends were changed to CRLF; copy it again in binary mode");
    }
    int from = 2;
    int to = line.length();
    if (line.startsWith(V6)) {
      from = V6.length();
      int comma = line.indexOf(',', from);
      to = comma < 0 ? to : comma;
    } else if (line.startsWith("\1hV") && !line.startsWith("\1hV6,")) {
      throw lines.damage("only SCCS v4 and v6 can be read, but it starts " + Bytes.quote(line));
    }
    int checksum = Bytes.number(line.substring(from, to).strip());
    if (checksum < 0) {
      throw lines.expected("a checksum");
    }
    lines.skipThroughCurrent();
    return new FirstLine(line.substring(0, from), checksum, line.substring(to));
  }

  private Section users() throws IOException {
    if (lines.key() != 'u') {
      throw lines.expected("^As for a delta or ^Au for the user list");
    }
    noteTrailingText();
    for (lines.advance(); lines.key() != 'U'; lines.advance()) {
      if (lines.key() != HeaderLines.TEXT) {
        throw lines.expected("a user or ^AU");
      }
    }
    noteTrailingText();
    return new Section(lines.takeThroughCurrent());
  }

  /** Flags, v6 flags and metadata, and the extensions that the format reserves this place for. */
  private Section flagLines() throws IOException {
    for (lines.advance(); lines.key() != 't'; lines.advance()) {
      switch (lines.key()) {
        case 'f' -> flag();
        case 'F', 'G' -> {}
        case HeaderLines.TEXT, 'T', 'I', 'D', 'E' -> throw lines.expected("a flag or ^At");
        default -> stray();
      }
    }
    return new Section(lines.takeBeforeCurrent());
  }

  private void flag() throws DamagedSFileException {
    String argument = lines.argument();
    if (argument.isEmpty()) {
      stray();
      return;
    }
    String value = argument.substring(argument.startsWith(" ", 1) ? 2 : 1);
    if (argument.charAt(0) == 'e' && !List.of("", "0", "1").contains(value.strip())) {
      throw lines.damage(
          "the body has encoding " + Bytes.quote(value) + "; only 0 and 1 can be read");
    }
    flags.put(argument.charAt(0), value);
  }

  private Section text() throws IOException {
    noteTrailingText();
    for (lines.advance(); lines.key() != 'T'; lines.advance()) {
      if (lines.key() != HeaderLines.TEXT) {
        throw lines.expected("descriptive text or ^AT");
      }
    }
    noteTrailingText();
    return new Section(lines.takeThroughCurrent());
  }

  private void noteTrailingText() {
    if (lines.at(2) != '\n') {
      stray();
    }
  }

  private void stray() {
    oddities.add(
        Kind.MISPLACED_LINE,
        "line " + lines.number() + " is the stray " + Bytes.quote(lines.line()));
  }
}
