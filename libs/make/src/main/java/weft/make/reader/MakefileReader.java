package weft.make.reader;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.make.makefile.Dialect;
import weft.make.makefile.ForeignSyntax;
import weft.make.makefile.Location;
import weft.make.makefile.Macro.Origin;
import weft.make.makefile.MacroScope;
import weft.make.makefile.MakeException;
import weft.make.makefile.MakeText;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;

/** Reads makefiles, line by line, into a {@link Makefile}. */
public final class MakefileReader {
  /** Finds a makefile, and first makes or retrieves it where it can. */
  public interface Finder {
    /** Null if there is no such file. */
    @Nullable Path find(String name, Location wantedAt) throws IOException;

    /** Runs the commands of .INCLUDE_FAILED. Returns false if there are none. */
    boolean makeMissing(String name, Location wantedAt) throws IOException;

    /** Is told each line as it is read. */
    void reading(String line, Location where);
  }

  private static final int MAX_NESTING = 64;
  private static final String SUNS_RULES = "/usr/share/lib/make/make.rules";

  private final Makefile makefile;
  private final Finder finder;
  private final Assignments assignments;
  private final List<String> including = new ArrayList<>();
  private Origin origin = Origin.MAKEFILE;
  private @Nullable OpenRule rule;

  public MakefileReader(Makefile makefile, Finder finder) {
    this.makefile = makefile;
    this.finder = finder;
    assignments = new Assignments(makefile);
  }

  /** Reads {@code ./make.rules} if there is one, and otherwise the built-in rules. */
  public void readDefaults() throws IOException {
    origin = Origin.BUILT_IN;
    if (!read("make.rules", Location.BUILT_IN)) {
      read(new MakefileLines("", BuiltIn.rules()));
    }
    origin = Origin.MAKEFILE;
  }

  /** Returns false if there is no such file. */
  public boolean read(String name, Location wantedAt) throws IOException {
    Path file = finder.find(name, wantedAt);
    if (file == null) {
      return false;
    }
    if (including.size() == MAX_NESTING) {
      int last = including.lastIndexOf(name);
      throw new MakeException(
          wantedAt,
          last < 0
              ? "makefiles are included more than " + MAX_NESTING + " deep"
              : name
                  + " includes itself: "
                  + String.join(" -> ", including.subList(last, MAX_NESTING))
                  + " -> "
                  + name,
          "remove one of the include lines");
    }
    MakefileLines lines;
    try (InputStream in = Files.newInputStream(file)) {
      lines = MakefileLines.read(name, in);
    } catch (MakeException e) {
      throw e;
    } catch (IOException e) {
      throw new MakeException(wantedAt, "cannot read " + name + ": " + IoErrors.cause(e), "");
    }
    including.add(name);
    read(lines);
    including.removeLast();
    return true;
  }

  public void read(String name, InputStream in) throws IOException {
    read(MakefileLines.read(name, in));
  }

  private void read(MakefileLines lines) throws IOException {
    while (lines.hasNext()) {
      String line = lines.next();
      finder.reading(line, lines.where());
      int first = MakeText.skipBlanks(line, 0);
      if (first == line.length()) {
        continue;
      }
      if (rule != null && line.charAt(0) == '\t') {
        rule.add(command(line.substring(1)), lines.where());
      } else if (line.charAt(first) != '#') {
        readStatement(line, lines.where());
      }
    }
    closeRule();
  }

  private static String command(String text) {
    return text.indexOf('\n') < 0 ? text : text.replace("\n\t", "\n");
  }

  private void closeRule() throws MakeException {
    if (rule != null) {
      rule.addTo(makefile);
      rule = null;
    }
  }

  private void readStatement(String raw, Location where) throws IOException {
    boolean afterRule = rule != null;
    closeRule();
    int comment = commentIn(raw);
    String line = plain(raw.substring(0, comment));
    if (line.isEmpty() || readDirective(line, where)) {
      return;
    }
    try {
      if (!assignments.read(line, origin, where)) {
        readRule(raw, comment, line, where);
      }
    } catch (MakeException e) {
      if (afterRule && raw.startsWith("  ") && !line.contains(":=")) {
        throw new MakeException(
            where, "this command starts with spaces", "start each command with a tab");
      }
      throw e;
    }
  }

  private void readRule(String raw, int comment, String line, Location where) throws IOException {
    int semicolon = raw.indexOf(';') < 0 ? -1 : MakeText.find(raw, ";", 0);
    boolean hasCommand = semicolon >= 0 && semicolon < comment;
    String head = hasCommand ? plain(raw.substring(0, semicolon)) : line;
    int colon = MakeText.find(head, ":", 0);
    if (colon < 0) {
      // A macro may hold the whole of a rule's first line, or nothing.
      head = MakeText.trim(makefile.expand(head, MacroScope.GLOBAL, where)).replace("$", "$$");
      colon = head.indexOf(':');
      if (head.isEmpty() && !hasCommand) {
        return;
      }
    }
    if (colon < 0) {
      throw new MakeException(
          where,
          raw.startsWith("\t")
              ? "this command belongs to no rule"
              : "this line is neither a rule nor a macro",
          "write target: prerequisites or NAME = value; commands follow a rule, after a tab");
    }
    rule = new OpenRule(makefile, head, colon, where);
    if (hasCommand) {
      rule.add(command(raw.substring(semicolon + 1)), where);
    }
  }

  private static int commentIn(String raw) {
    int at = raw.indexOf('#');
    while (at > 0 && raw.charAt(at - 1) == '\\') {
      at = raw.indexOf('#', at + 1);
    }
    return at < 0 ? raw.length() : at;
  }

  /** Joins continued lines with one space. Only POSIX keeps the blanks before the backslash. */
  private String plain(String text) {
    if (text.indexOf('\\') < 0) {
      return MakeText.trim(text);
    }
    StringBuilder joined = new StringBuilder(text.length());
    int at = 0;
    for (int end = text.indexOf("\\\n"); end >= 0; end = text.indexOf("\\\n", at)) {
      joined.append(text, at, end);
      while (makefile.dialect() != Dialect.POSIX
          && !joined.isEmpty()
          && MakeText.isBlank(joined.charAt(joined.length() - 1))) {
        joined.setLength(joined.length() - 1);
      }
      joined.append(' ');
      at = MakeText.skipBlanks(text, end + 2);
    }
    return MakeText.trim(joined.append(text, at, text.length()).toString().replace("\\#", "#"));
  }

  private boolean readDirective(String line, Location where) throws IOException {
    int end = MakeText.endOfWord(line, 0);
    int next = MakeText.skipBlanks(line, end);
    if (line.charAt(end - 1) == ':' || startsOperator(line, next)) {
      return false;
    }
    String word = line.substring(0, end);
    String rest = line.substring(next);
    switch (word) {
      case "include", "-include" -> include(rest, word.equals("include"), where);
      case "export", "unexport", "readonly" -> mark(word, rest, where);
      default -> {
        ForeignSyntax.refuseDirective(word, rest, where);
        return false;
      }
    }
    return true;
  }

  private static boolean startsOperator(String line, int at) {
    return line.startsWith(":", at)
        || line.startsWith("=", at)
        || (line.startsWith("=", at + 1) && "+?!".indexOf(line.charAt(at)) >= 0);
  }

  private void include(String operands, boolean required, Location where) throws IOException {
    List<String> names = Names.words(makefile.expand(operands, MacroScope.GLOBAL, where));
    if (names.size() > 1 && makefile.dialect().isOriginal()) {
      throw new MakeException(
          where,
          "under this SUN_MAKE_COMPAT_MODE, include takes one file",
          "give each file a line, or unset the variable");
    }
    for (String given : names) {
      boolean quoted = given.length() > 2 && given.startsWith("\"") && given.endsWith("\"");
      String name = quoted ? given.substring(1, given.length() - 1) : given;
      if (read(name, where)) {
        continue;
      }
      if (name.equals(SUNS_RULES)) {
        read(new MakefileLines("", BuiltIn.rules()));
      } else if (required && !(finder.makeMissing(name, where) && read(name, where))) {
        throw new MakeException(
            where,
            "there is no " + name + " to include",
            "write -include if it may be missing; a rule that makes it must come before this line");
      }
    }
  }

  private void mark(String directive, String operands, Location where) throws IOException {
    if (MakeText.find(operands, "=", 0) >= 0) {
      throw ForeignSyntax.gnu(
          where, directive + " NAME = value", "define the macro on a line of its own");
    }
    for (String name : MakeText.split(makefile.expand(operands, MacroScope.GLOBAL, where))) {
      switch (directive) {
        case "export" -> makefile.exports().export(name);
        case "unexport" -> makefile.exports().unexport(name);
        default -> makefile.macros().freeze(name, where);
      }
    }
  }
}
