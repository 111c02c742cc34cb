package weft.convert;

import java.text.Normalizer;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import weft.model.ProjectPath;
import weft.model.RefName;

/** Gives the source's branches and tags names that a project can hold side by side. */
final class RefNaming {
  private static final int LONGEST_STEM = 80;

  private final NavigableSet<String> taken = new TreeSet<>();

  void take(RefName name) {
    taken.add(name.folded());
  }

  /**
   * {@code wanted} itself if that is possible. {@code kind} is the word that goes before it
   * otherwise.
   */
  RefName choose(String wanted, String kind) {
    String plain =
        Normalizer.normalize(wanted, Normalizer.Form.NFD)
            .replaceAll("\\p{M}", "")
            .replaceAll("[^A-Za-z0-9._/-]+", "-");
    String flat =
        plain
            .substring(0, Math.min(plain.length(), LONGEST_STEM))
            .replaceAll("/|\\.(?=\\.|lock|$)", "-");
    return Stream.concat(
            Stream.of(plain, flat, kind + "-" + flat),
            Stream.iterate(2, n -> n + 1).map(n -> kind + "-" + flat + "-" + n))
        .filter(RefName::isValid)
        .map(RefName::new)
        .filter(this::isFree)
        .findFirst()
        .orElseThrow();
  }

  private boolean isFree(RefName name) {
    String below = name.folded() + "/";
    String next = taken.ceiling(below);
    return !name.isReserved()
        && (next == null || !next.startsWith(below))
        && ProjectPath.foldersOf(below).stream().noneMatch(taken::contains);
  }
}
