package weft.make.reader;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import weft.make.makefile.Entry;
import weft.make.makefile.ForeignSyntax;
import weft.make.makefile.Location;
import weft.make.makefile.MacroScope;
import weft.make.makefile.MakeException;
import weft.make.makefile.MakeText;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;
import weft.make.makefile.Prerequisite;
import weft.make.makefile.Recipe;

/** A rule whose commands are still being read. */
final class OpenRule {
  private final List<String> targets;
  private final boolean doubleColon;
  private final List<Prerequisite> prerequisites = new ArrayList<>();
  private final List<Recipe.Line> commands = new ArrayList<>(2);
  private final Location where;

  /** {@code head} is the line up to any semicolon, and has a colon at {@code colon}. */
  OpenRule(Makefile makefile, String head, int colon, Location where) throws IOException {
    this.where = where;
    doubleColon = head.startsWith("::", colon);
    String left = head.substring(0, colon);
    String right = head.substring(colon + (doubleColon ? 2 : 1));
    refuseGnu(left, right);
    if (MakeText.trim(left).isEmpty()) {
      throw new MakeException(where, "a rule has no target", "write target: prerequisites");
    }
    targets = Names.split(makefile.expand(left, MacroScope.GLOBAL, where), where);
    for (String name : Names.split(makefile.expand(right, MacroScope.GLOBAL, where), where)) {
      prerequisites.add(new Prerequisite(name, where));
    }
  }

  private void refuseGnu(String left, String right) throws MakeException {
    if (left.endsWith("&")) {
      throw ForeignSyntax.gnu(where, "a group with &:", "write a + b: prerequisites");
    }
    int odd = MakeText.find(right, "=|:", 0);
    if (odd < 0) {
      return;
    }
    if (right.charAt(odd) == '|') {
      throw ForeignSyntax.gnu(
          where, "an order-only prerequisite, after |,", "order them with .WAIT");
    }
    if (MakeText.find(right, "=", odd) >= 0) {
      throw ForeignSyntax.gnu(where, "target: NAME = value", "write target := NAME = value");
    }
    if (right.lastIndexOf('%', odd) >= 0) {
      throw ForeignSyntax.gnu(where, "a static pattern rule", "write a rule such as %.o: %.c");
    }
  }

  void add(String command, Location at) {
    commands.add(new Recipe.Line(command, at));
  }

  void addTo(Makefile makefile) throws MakeException {
    Recipe recipe = commands.isEmpty() ? null : new Recipe(commands, where);
    for (int first = 0; first < targets.size(); ) {
      List<String> joined = new ArrayList<>(1);
      joined.add(targets.get(first++));
      while (first + 1 < targets.size() && targets.get(first).equals("+")) {
        joined.add(targets.get(first + 1));
        first += 2;
      }
      List<String> group = joined.size() > 1 ? joined : List.of();
      for (String target : joined) {
        makefile.add(new Entry(target, doubleColon, group, prerequisites, recipe, where));
      }
    }
  }
}
