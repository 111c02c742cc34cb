package weft.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a project demands of its users' changes.
 *
 * @param noMerge {@link PathPatterns} of text files that are never merged, after the built-in ones
 * @param commentPattern a regular expression that must occur in each check-in's comment
 * @param protectedBranches those that only the project's administrators change
 * @param requiresMrs each check-in must give a modification request
 * @param closed the project can only be read, until it is reopened
 */
public record Policies(
    List<String> noMerge,
    @Nullable String commentPattern,
    List<RefName> protectedBranches,
    boolean requiresMrs,
    boolean closed) {
  public static final int MOST_ENTRIES = 10_000;
  public static final Policies NONE = new Policies(List.of(), null, List.of(), false, false);

  /** Formats that are often saved as text, but that a merge of lines would spoil. */
  public static final List<String> BUILT_IN_NO_MERGE =
      Stream.of(
              // Boards and schematics
              "kicad_pcb kicad_sch kicad_sym kicad_mod kicad_wks brd sch lbr pcb dsn gbr",
              "pcbdoc schdoc pcblib schlib",
              // CAD and simulation models
              "step stp iges igs stl dxf ifc x_t mdl",
              // Scenes
              "unity prefab tscn ma gltf dae fbx usda",
              // Documents and drawings
              "rtf fodt fods fodp fodg drawio svg eps ai pdf")
          .flatMap(line -> Stream.of(line.split(" ", -1)))
          .map(ending -> "*." + ending)
          .toList();

  private static final int PATTERN_CHARS = 1200;

  /** One policy, as the database and a tree's log hold it. */
  public record Entry(String kind, String value) {}

  public Policies {
    if (noMerge.size() + protectedBranches.size() > MOST_ENTRIES) {
      throw new InvalidValueException(
          InvalidValueException.Reason.POLICY,
          "a project can have 10,000 patterns and protected branches");
    }
    for (String pattern : noMerge) {
      if (!isPattern(pattern)) {
        throw new InvalidValueException(
            InvalidValueException.Reason.POLICY,
            "a pattern of files must be one line of 1 to " + PATTERN_CHARS + " characters");
      }
    }
  }

  public static boolean isPattern(String text) {
    return text.length() <= PATTERN_CHARS
        && !text.matches("[!/\\s]*")
        && text.chars().noneMatch(Character::isISOControl);
  }

  public static Policies of(List<Entry> entries) {
    Map<String, List<String>> values = new HashMap<>();
    for (String kind : List.of("no-merge", "comment-pattern", "protect", "require-mr", "closed")) {
      values.put(kind, new ArrayList<>());
    }
    for (Entry entry : entries) {
      List<String> ofKind = values.get(entry.kind);
      if (ofKind == null) {
        throw new InvalidValueException(
            InvalidValueException.Reason.POLICY,
            "the policy " + entry.kind + " needs a later release of Weft");
      }
      ofKind.add(entry.value);
    }
    Function<String, List<String>> all = kind -> List.copyOf(values.getOrDefault(kind, List.of()));
    return new Policies(
        all.apply("no-merge"),
        all.apply("comment-pattern").stream().findFirst().orElse(null),
        all.apply("protect").stream().map(RefName::new).toList(),
        !all.apply("require-mr").isEmpty(),
        !all.apply("closed").isEmpty());
  }

  public List<Entry> entries() {
    List<Entry> entries = new ArrayList<>();
    noMerge.forEach(pattern -> entries.add(new Entry("no-merge", pattern)));
    if (commentPattern != null) {
      entries.add(new Entry("comment-pattern", commentPattern));
    }
    protectedBranches.forEach(branch -> entries.add(new Entry("protect", branch.value())));
    if (requiresMrs) {
      entries.add(new Entry("require-mr", "yes"));
    }
    if (closed) {
      entries.add(new Entry("closed", "yes"));
    }
    return entries;
  }

  public Policies withClosed(boolean wanted) {
    return new Policies(noMerge, commentPattern, protectedBranches, requiresMrs, wanted);
  }

  /** Without the patterns that cannot match in these folders, and so may name hidden files. */
  public Policies forFolders(List<ProjectPath> folders) {
    return new Policies(
        noMerge.stream()
            .filter(
                pattern ->
                    folders.stream().anyMatch(folder -> PathPatterns.canMatchIn(pattern, folder)))
            .toList(),
        commentPattern,
        protectedBranches,
        requiresMrs,
        closed);
  }

  /** Which files may be merged by lines. */
  public Predicate<TreeEntry> mergeable() {
    PathPatterns never =
        noMerge.isEmpty()
            ? BuiltIn.PATTERNS
            : new PathPatterns(
                Stream.concat(BUILT_IN_NO_MERGE.stream(), noMerge.stream()).toList());
    return file -> file.text() && file.mode() != Mode.SYMLINK && !never.matches(file.path());
  }

  /** Parsed once, and only by a program that asks. */
  private static final class BuiltIn {
    static final PathPatterns PATTERNS = new PathPatterns(BUILT_IN_NO_MERGE);
  }
}
