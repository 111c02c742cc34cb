package weft.make.output;

import java.util.List;
import weft.make.makefile.Conditional;
import weft.make.makefile.Entry;
import weft.make.makefile.Makefile;
import weft.make.makefile.Recipe;
import weft.make.makefile.Rule;
import weft.make.makefile.Special;

/** What -p and -T print. */
public final class MakefileDump {
  private MakefileDump() {}

  /** Every macro and rule, in a makefile's syntax, each with the place it came from. */
  public static String of(Makefile makefile) {
    StringBuilder text = new StringBuilder();
    makefile
        .macros()
        .all()
        .forEach(
            (name, macro) ->
                text.append("# " + macro.where() + "\n" + name + " = " + macro.value() + "\n"));
    for (Conditional one : makefile.conditionals()) {
      text.append("# " + one.where() + "\n" + one.target() + " := " + one.name())
          .append((one.appends() ? " += " : " = ") + one.value() + "\n");
    }
    text.append("\n.SUFFIXES: " + String.join(" ", makefile.suffixes()) + "\n");
    for (Special special : Special.values()) {
      if (makefile.has(special)) {
        text.append("." + special + ": " + String.join(" ", makefile.marked(special)) + "\n");
      }
    }
    append(makefile.patterns(), text);
    for (Rule rule : makefile.rules()) {
      append(rule.entries(), text);
    }
    return text.toString();
  }

  private static void append(List<Entry> entries, StringBuilder text) {
    for (Entry entry : entries) {
      text.append(
          "\n# " + entry.where() + "\n" + entry.target() + (entry.doubleColon() ? "::" : ":"));
      entry.prerequisites().forEach(one -> text.append(' ').append(one.name()));
      text.append('\n');
      Recipe recipe = entry.recipe();
      if (recipe != null) {
        recipe.lines().forEach(line -> text.append("\t" + line.text() + "\n"));
      }
    }
  }

  public static String targetsOf(Makefile makefile) {
    StringBuilder text = new StringBuilder();
    for (Rule rule : makefile.rules()) {
      Entry entry = rule.entries().getLast();
      if (entry.where().line() > 0) {
        text.append(entry.target()).append('\n');
      }
    }
    return text.toString();
  }
}
