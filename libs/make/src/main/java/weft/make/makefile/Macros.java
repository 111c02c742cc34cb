package weft.make.makefile;

import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.make.makefile.Macro.Origin;

/** The macros that hold for every target, and their precedence. */
public final class Macros {
  private final Map<String, Macro> settled = new HashMap<>();

  /** Values that are being appended to. Joining them at each {@code +=} would be quadratic. */
  private final Map<String, StringBuilder> growing = new HashMap<>();

  public @Nullable Macro get(String name) {
    Macro macro = settled.get(name);
    StringBuilder value = growing.isEmpty() ? null : growing.remove(name);
    if (macro != null && value != null) {
      macro = new Macro(value.toString(), macro.immediate(), macro.origin(), macro.where());
      settled.put(name, macro);
    }
    return macro;
  }

  public boolean isImmediate(String name) {
    Macro macro = settled.get(name);
    return macro != null && macro.immediate();
  }

  /** Whether a definition from this origin would take effect. */
  public boolean accepts(String name, Origin origin) {
    Macro old = settled.get(name);
    return old == null || old.origin().compareTo(origin) <= 0;
  }

  public void define(String name, Macro macro) {
    if (accepts(name, macro.origin())) {
      growing.remove(name);
      settled.put(name, macro);
    }
  }

  /** Defines a macro that a makefile may replace, as exactly this text. */
  public void provide(String name, String text) {
    define(name, new Macro(Macro.literal(text), false, Origin.BUILT_IN, Location.BUILT_IN));
  }

  public void append(String name, String more, Origin origin, Location where) {
    Macro old = settled.get(name);
    if (old == null) {
      define(name, new Macro(more, false, origin, where));
    } else if (accepts(name, origin)) {
      StringBuilder value = growing.get(name);
      if (value == null) {
        value = new StringBuilder(old.value());
        growing.put(name, value);
      }
      value.append(value.isEmpty() || more.isEmpty() ? "" : " ").append(more);
      settled.put(name, new Macro("", old.immediate(), origin, where));
    }
  }

  public void freeze(String name, Location where) {
    Macro old = get(name);
    define(name, new Macro(old == null ? "" : old.value(), false, Origin.READ_ONLY, where));
  }

  public SortedMap<String, Macro> all() {
    for (String name : growing.keySet().toArray(new String[0])) {
      get(name);
    }
    return Collections.unmodifiableSortedMap(new TreeMap<>(settled));
  }
}
