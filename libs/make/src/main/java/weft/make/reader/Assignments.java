package weft.make.reader;

import java.io.IOException;
import java.util.List;
import weft.make.makefile.Conditional;
import weft.make.makefile.Dialect;
import weft.make.makefile.ForeignSyntax;
import weft.make.makefile.Location;
import weft.make.makefile.Macro;
import weft.make.makefile.Macro.Origin;
import weft.make.makefile.MacroScope;
import weft.make.makefile.Macros;
import weft.make.makefile.MakeException;
import weft.make.makefile.MakeText;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;

/** Reads the lines that define macros. */
public final class Assignments {
  private static final List<String> COLON_OPERATORS =
      List.of(":=", "::=", ":::=", ":sh=", ":sh+=", ":shell=", ":shell+=");

  private final Makefile makefile;
  private final Macros macros;

  public Assignments(Makefile makefile) {
    this.makefile = makefile;
    macros = makefile.macros();
  }

  /** Takes a line without comment or continuation. Returns false if it is no definition. */
  public boolean read(String line, Origin origin, Location where) throws IOException {
    int first = MakeText.find(line, ":=", 0);
    int equals = first < 0 ? -1 : line.indexOf('=', first);
    if (equals < 0) {
      return false;
    }
    if (first == equals && first > 0 && "+?!".indexOf(line.charAt(first - 1)) >= 0) {
      first--;
    }
    // The blank tells it from a conditional macro of a target such as c++.
    if (first > 1
        && line.startsWith("+:=", first - 1)
        && MakeText.isBlank(line.charAt(first - 2))) {
      first--;
    }
    String operator = line.substring(first, equals + 1);
    if (operator.startsWith(":")) {
      operator = operator.startsWith(":sh") ? String.join("", MakeText.split(operator)) : operator;
      if (!COLON_OPERATORS.contains(operator)) {
        return false;
      }
    }
    String left = expand(line.substring(0, first), where);
    String value = MakeText.trim(line.substring(equals + 1));
    if (!operator.equals(":=") || !readConditional(left, value, origin, where)) {
      assign(name(left, where), operator, value, origin, where);
    }
    return true;
  }

  private void assign(String name, String operator, String value, Origin origin, Location where)
      throws IOException {
    if (!macros.accepts(name, origin) || (operator.equals("?=") && macros.get(name) != null)) {
      return;
    }
    boolean immediate = operator.equals("::=") || operator.equals(":=");
    String text =
        switch (operator) {
          case ":=", "::=", ":::=", "+:=" -> Macro.literal(expand(value, where));
          case "+=" -> macros.isImmediate(name) ? Macro.literal(expand(value, where)) : value;
          case "!=" -> makefile.outputOf(expand(value, where), false, where);
          case ":sh=", ":sh+=" -> Macro.literal(makefile.outputOf(value, true, where));
          case ":shell=", ":shell+=" ->
              Macro.literal(makefile.outputOf(expand(value, where), true, where));
          default -> value;
        };
    if (operator.endsWith("+=") || operator.equals("+:=")) {
      macros.append(name, text, origin, where);
    } else {
      macros.define(name, new Macro(text, immediate, origin, where));
    }
  }

  /** Returns false where {@code :=} is to be read as GNU make reads it. */
  private boolean readConditional(String targets, String definition, Origin origin, Location where)
      throws IOException {
    int equals = MakeText.find(definition, "=", 0);
    boolean appends = equals > 0 && definition.charAt(equals - 1) == '+';
    String name =
        equals < 0
            ? ""
            : MakeText.trim(expand(definition.substring(0, appends ? equals - 1 : equals), where));
    if (origin == Origin.COMMAND_LINE || !isPlainName(name)) {
      if (origin == Origin.COMMAND_LINE || makefile.dialect() == Dialect.GNU) {
        return false;
      }
      throw ForeignSyntax.gnu(
          where, "NAME := value", "write ::= (here := means target := NAME = value)");
    }
    String value = MakeText.trim(definition.substring(equals + 1));
    for (String target : Names.split(targets, where)) {
      makefile.add(new Conditional(target, name, appends, value, where));
    }
    return true;
  }

  private static boolean isPlainName(String name) {
    for (int at = 0; at < name.length(); at++) {
      char c = name.charAt(at);
      if (!Character.isLetterOrDigit(c) && c != '_' && c != '.' && (c != '-' || at == 0)) {
        return false;
      }
    }
    return !name.isEmpty();
  }

  private static String name(String left, Location where) throws MakeException {
    String name = MakeText.trim(left);
    if (name.isEmpty() || MakeText.endOfWord(name, 0) < name.length()) {
      throw new MakeException(
          where,
          name.isEmpty() ? "a macro has no name" : "a macro's name has a blank: " + name,
          "write NAME = value; a command must follow a rule, and start with a tab");
    }
    ForeignSyntax.refuseSpecial(name, where);
    return name;
  }

  private String expand(String text, Location where) throws IOException {
    return makefile.expand(text, MacroScope.GLOBAL, where);
  }
}
