package weft.make.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.make.makefile.Entry;
import weft.make.makefile.Makefile;
import weft.make.makefile.Names;

/**
 * For an extension, those of all that a chain of suffix rules can make it from. Where no file has
 * one of them, no source needs a search. It holds until a suffix or an inference rule is added.
 */
final class Origins {
  private final Makefile makefile;
  private final Map<String, Optional<List<String>>> known = new HashMap<>();

  Origins(Makefile makefile) {
    this.makefile = makefile;
  }

  /** Null if extensions do not tell, as where a pattern or a single-suffix rule may apply. */
  @Nullable List<String> of(String name) {
    String extension = Names.extension(name);
    if (extension.length() == name.length()
        || !makefile.suffixes().contains(extension)
        || Names.isMember(name)
        || name.indexOf('$') >= 0) {
      return null;
    }
    Optional<List<String>> origins = known.get(extension);
    if (origins == null) {
      origins = Optional.ofNullable(find(extension));
      known.put(extension, origins);
    }
    return origins.orElse(null);
  }

  private @Nullable List<String> find(String extension) {
    List<String> origins = new ArrayList<>();
    for (int next = -1; next < origins.size(); next++) {
      String made = next < 0 ? extension : origins.get(next);
      if (fitsPattern(made) || !addOrigins(made, origins)) {
        return null;
      }
    }
    return origins;
  }

  private boolean fitsPattern(String extension) {
    for (Entry pattern : makefile.patterns()) {
      String its = Names.extension(pattern.target().substring(pattern.target().indexOf('%') + 1));
      if (pattern.recipe() != null && (its.isEmpty() || its.equals(extension))) {
        return true;
      }
    }
    return false;
  }

  /** False if a suffix is no plain extension. */
  private boolean addOrigins(String extension, List<String> origins) {
    for (String to : makefile.suffixes()) {
      if (!isPlain(to)) {
        return false;
      }
      if (Names.extension(to).equals(extension)) {
        for (String from : makefile.suffixes()) {
          String origin = Names.extension(withoutTilde(from));
          if (makefile.recipe(from.concat(to)) != null && !origins.contains(origin)) {
            origins.add(origin);
          }
        }
      }
    }
    return true;
  }

  private static boolean isPlain(String suffix) {
    return Names.extension(withoutTilde(suffix)).length() > 1
        && suffix.indexOf('/') < 0
        && suffix.indexOf('$') < 0
        && suffix.indexOf(')') < 0;
  }

  private static String withoutTilde(String suffix) {
    return suffix.endsWith("~") ? suffix.substring(0, suffix.length() - 1) : suffix;
  }
}
