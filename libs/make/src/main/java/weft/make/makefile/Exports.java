package weft.make.makefile;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import weft.make.makefile.Macro.Origin;

/** The environment of commands: dmake's own, with the values that macros have since been given. */
public final class Exports {
  private final Map<String, String> variables;

  /** Expanding an exported macro may run a command, which needs an environment in its turn. */
  private boolean expanding;

  Exports(Map<String, String> environment) {
    variables = new LinkedHashMap<>(environment);
  }

  /** Sets a variable that is no macro, or whose macro has this same value. */
  public void set(String name, String value) {
    variables.put(name, value);
  }

  public void export(String name) {
    if (!name.equals("SHELL")) {
      variables.putIfAbsent(name, "");
    }
  }

  public void unexport(String name) {
    if (!name.equals("SHELL")) {
      variables.remove(name);
    }
  }

  Map<String, String> of(Makefile makefile, MacroScope scope) throws IOException {
    Map<String, String> result = new LinkedHashMap<>(variables);
    if (expanding) {
      return result;
    }
    for (String name : variables.keySet()) {
      Macro macro = scope.conditionals().getOrDefault(name, makefile.macros().get(name));
      if (macro != null && !isInherited(macro) && !name.equals("SHELL")) {
        expanding = true;
        try {
          result.put(name, makefile.valueOf(name, scope));
        } finally {
          expanding = false;
        }
      }
    }
    return result;
  }

  /** Such a value is passed on as it came, since it may hold dollar signs that are not make's. */
  private static boolean isInherited(Macro macro) {
    return macro.origin() == Origin.ENVIRONMENT || macro.origin() == Origin.OVERRIDING_ENVIRONMENT;
  }
}
