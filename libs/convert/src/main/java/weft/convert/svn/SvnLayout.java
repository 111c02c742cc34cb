package weft.convert.svn;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.convert.VersionedTree;
import weft.protocol.Problem;
import weft.protocol.Texts;

/**
 * Which folders of a repository are its trunk, its branches and its tags. Each is called a root.
 *
 * @param trunk empty for the whole repository
 * @param branches the folders whose subfolders are branches
 */
public record SvnLayout(String trunk, List<String> branches, List<String> tags) {
  private static final int DEEPEST_TRUNK = 3;

  /** What the user has said. */
  public record Stated(@Nullable String trunk, List<String> branches, List<String> tags) {}

  /** {@code imported} is the trunk of an earlier import. */
  static SvnLayout of(
      Stated stated, Optional<String> imported, VersionedTree<SvnNode> tree, long last)
      throws IOException {
    String trunk =
        plain(
            stated.trunk != null
                ? stated.trunk
                : imported.isPresent() ? imported.get() : findTrunk(tree, last));
    // Only a folder named trunk has branches and tags beside it.
    String beside =
        ("/" + trunk).toLowerCase(Locale.ROOT).endsWith("/trunk")
            ? trunk.substring(0, Math.max(0, trunk.lastIndexOf('/')))
            : null;
    SvnLayout layout =
        new SvnLayout(
            trunk,
            containers(stated.branches, beside, "branches", tree, last),
            containers(stated.tags, beside, "tags", tree, last));
    for (String container :
        Stream.concat(layout.branches.stream(), layout.tags.stream()).toList()) {
      if (SvnRepository.isWithin(trunk, container)) {
        throw Problem.Kind.INVALID.because(
            "/" + container + " is inside the trunk, /" + trunk,
            "name the trunk's own folder with --trunk");
      }
    }
    return layout;
  }

  private static List<String> containers(
      List<String> stated,
      @Nullable String beside,
      String usual,
      VersionedTree<SvnNode> tree,
      long last)
      throws IOException {
    if (!stated.isEmpty() || beside == null) {
      return stated.stream().map(SvnLayout::plain).toList();
    }
    return List.of(
        VersionedTree.join(
            beside,
            tree.foldersIn(last, beside).stream()
                .filter(usual::equalsIgnoreCase)
                .findFirst()
                .orElse(usual)));
  }

  /** The highest folder of that name, or else the whole repository. */
  private static String findTrunk(VersionedTree<SvnNode> tree, long last) throws IOException {
    List<String> level = List.of("");
    for (int depth = 0; depth < DEEPEST_TRUNK; depth++) {
      List<String> next = new ArrayList<>();
      for (String folder : level) {
        tree.foldersIn(last, folder).forEach(name -> next.add(VersionedTree.join(folder, name)));
      }
      List<String> trunks =
          next.stream()
              .filter(path -> ("/" + path).toLowerCase(Locale.ROOT).endsWith("/trunk"))
              .toList();
      if (trunks.size() > 1) {
        throw Problem.Kind.INVALID.because(
            "the repository has several trunks:\n" + Texts.lines(trunks),
            "import each as a project of its own, as with --trunk "
                + trunks.getFirst()
                + "; --trunk / takes all as one");
      } else if (trunks.size() == 1) {
        return trunks.getFirst();
      }
      level = next;
    }
    return "";
  }

  /** The root that a path is, or is in. */
  @Nullable String rootOf(String path) {
    if (SvnRepository.isWithin(trunk, path)) {
      return trunk;
    }
    return containers()
        .filter(container -> SvnRepository.isWithin(container, path) && !container.equals(path))
        .max(Comparator.comparingInt(String::length))
        .map(
            container ->
                VersionedTree.join(
                    container, SvnRepository.below(container, path).split("/", 2)[0]))
        .filter(root -> !leadsToRoots(root))
        .orElse(null);
  }

  /** Whether roots can be below that folder. */
  boolean leadsToRoots(String folder) {
    return Stream.concat(Stream.of(trunk), containers())
        .anyMatch(each -> SvnRepository.isWithin(folder, each));
  }

  /** Those that a revision has at or below a folder. The trunk is the first. */
  List<String> rootsIn(String folder, VersionedTree<SvnNode> tree, long revision)
      throws IOException {
    List<String> roots = new ArrayList<>();
    if (SvnRepository.isWithin(folder, trunk) && tree.isFolder(revision, trunk)) {
      roots.add(trunk);
    }
    for (String container :
        containers().filter(each -> SvnRepository.isWithin(folder, each)).toList()) {
      tree.foldersIn(revision, container).stream()
          .map(name -> VersionedTree.join(container, name))
          .filter(root -> !leadsToRoots(root))
          .forEach(roots::add);
    }
    return roots;
  }

  boolean isTag(String root) {
    return !root.equals(trunk)
        && tags.contains(root.substring(0, Math.max(0, root.lastIndexOf('/'))));
  }

  private Stream<String> containers() {
    return Stream.concat(branches.stream(), tags.stream());
  }

  /** As people write it: with slashes at its ends, or Subversion's ^. */
  private static String plain(String path) {
    return path.replace('\\', '/').replaceAll("^(\\^|\\.(?=/|$))?/*|/+$", "");
  }
}
