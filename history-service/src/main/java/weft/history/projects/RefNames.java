package weft.history.projects;

import java.util.List;
import java.util.Locale;
import weft.model.RefName;
import weft.protocol.Problem;

/**
 * Which names a new branch or tag can take. A git export must be able to hold them side by side.
 */
final class RefNames {
  private RefNames() {}

  static void requireFree(RefName name, List<String> taken) {
    String folded = name.value().toLowerCase(Locale.ROOT);
    if (folded.matches("(trunk|main|head|sccs-[^/]*)(/.*)?")) {
      throw Problem.Kind.CONFLICT.because(
          "the name " + name + " is reserved",
          "trunk, main, HEAD and sccs-* name the trunk and the branches of a git export; choose another");
    }
    for (String other : taken) {
      String its = other.toLowerCase(Locale.ROOT);
      if ((its + "/").startsWith(folded + "/") || folded.startsWith(its + "/")) {
        throw Problem.Kind.CONFLICT.because(
            other.equals(name.value())
                ? "there is a branch or tag " + name + " already"
                : name + " is too like the branch or tag " + other,
            "a name is given for good; choose another");
      }
    }
  }
}
