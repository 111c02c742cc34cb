package weft.convert.git;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import weft.convert.Remarks;
import weft.protocol.Problem;

/**
 * A repository's branches and tags.
 *
 * @param branches each one's commit, with the trunk first
 */
record GitRefs(SequencedMap<String, String> branches, List<Tag> tags) {
  private static final String HEADS = "refs/heads/";
  private static final String REMOTES = "refs/remotes/";
  private static final String ORIGIN = "origin/";
  private static final String LOCAL = "local/";
  private static final String TAGS = "refs/tags/";

  /** {@code object} is the commit itself, unless the tag is annotated. */
  record Tag(String name, String object, String commit) {}

  static GitRefs read(Git git, GitObjects objects, Optional<String> wantedTrunk, Remarks remarks)
      throws IOException {
    SortedMap<String, String> branches = new TreeMap<>();
    SortedMap<String, String> remotes = new TreeMap<>();
    List<Tag> tags = new ArrayList<>();
    for (String line : git.lines("for-each-ref", "--format=%(objectname) %(refname) %(symref)")) {
      String[] words = line.split(" ", -1);
      String name = words[1];
      if (!words[2].isEmpty()) {
        continue;
      }
      if (name.startsWith(HEADS)) {
        branches.put(name.substring(HEADS.length()), words[0]);
      } else if (name.startsWith(REMOTES)) {
        remotes.put(name.substring(REMOTES.length()), words[0]);
      } else if (name.startsWith(TAGS)) {
        objects
            .commitOf(words[0])
            .ifPresentOrElse(
                commit -> tags.add(new Tag(name.substring(TAGS.length()), words[0], commit)),
                () ->
                    remarks.leaveOut(
                        name,
                        "it marks a single file or folder, and a tag in Weft marks a changeset"));
      } else {
        remarks.count(
            name,
            "ref",
            "under "
                + name.replaceFirst("^(refs/[^/]*).*", "$1")
                + ", which is no branch or tag and is not imported");
      }
    }
    for (Map.Entry<String, String> remote : remotes.entrySet()) {
      addRemote(git, remote.getKey(), remote.getValue(), branches, remarks);
    }
    String trunk = trunkAmong(git, branches.keySet(), wantedTrunk);
    SequencedMap<String, String> ordered = new LinkedHashMap<>(branches);
    ordered.putFirst(trunk, branches.get(trunk));
    return new GitRefs(ordered, tags);
  }

  /** A clone has most branches only as those of its origin, and a fetch moves only those. */
  private static void addRemote(
      Git git, String name, String commit, Map<String, String> branches, Remarks remarks)
      throws IOException {
    String plain = name.substring(name.indexOf('/') + 1);
    String local = branches.get(plain);
    if (name.startsWith(ORIGIN)
        && (local == null || local.equals(commit) || git.isAncestor(local, commit))) {
      branches.put(plain, commit);
    } else if (local == null || !git.isAncestor(commit, local)) {
      if (name.startsWith(ORIGIN) && branches.putIfAbsent(LOCAL + plain, local) == null) {
        // The origin is what the team shares.
        branches.put(plain, commit);
        remarks.note(
            "branch " + plain,
            "the clone's and its origin's have parted; Weft takes the origin's, and the clone's as "
                + LOCAL
                + plain);
      } else {
        branches.putIfAbsent(name, commit);
      }
    }
  }

  /** In a clone, HEAD is only what someone last worked on. */
  private static String trunkAmong(Git git, Set<String> branches, Optional<String> wanted)
      throws IOException {
    if (branches.isEmpty()) {
      throw Problem.Kind.INVALID.because(
          git.repository() + " is a git repository with no branch that has a commit",
          "make a branch; or give --from files to import the files as they are");
    }
    Optional<String> head =
        git.ask("symbolic-ref", "--quiet", "HEAD").map(name -> name.replaceFirst("^" + HEADS, ""));
    boolean bare = git.lines("rev-parse", "--is-bare-repository").contains("true");
    Stream<Optional<String>> choices =
        wanted.isPresent()
            ? Stream.of(wanted)
            : Stream.of(
                git.ask("symbolic-ref", "--quiet", REMOTES + ORIGIN + "HEAD")
                    .map(name -> name.replaceFirst("^" + REMOTES + ORIGIN, "")),
                head.filter(_ -> bare),
                Optional.of("main"),
                Optional.of("master"),
                Optional.of("trunk"),
                head,
                branches.stream().findFirst().filter(_ -> branches.size() == 1));
    return choices
        .flatMap(Optional::stream)
        .filter(branches::contains)
        .findFirst()
        .orElseThrow(
            () ->
                Problem.Kind.INVALID.because(
                    git.repository()
                        + (wanted.isPresent()
                            ? " has no branch " + wanted.get() + " to be the trunk"
                            : " does not say which branch is the main one"),
                    "name one with --trunk; it has "
                        + String.join(", ", branches.stream().limit(20).toList())));
  }
}
