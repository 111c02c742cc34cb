package weft.history.checkin;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.history.projects.Folders;
import weft.history.projects.ProjectTables;
import weft.protocol.Problem;
import weft.protocol.ProjectPath;
import weft.protocol.Texts;
import weft.protocol.history.Checkin;
import weft.protocol.history.RevisionId;
import weft.protocol.history.TreeEntry;

/** What must hold of the trunk for a check-in to lose nobody's update. */
final class Preconditions {
  private Preconditions() {}

  /** Refuses the whole check-in unless each touched entry is as its client last saw it. */
  static void require(ProjectTables tables, List<Checkin.NewContent> files) {
    Map<ProjectPath, TreeEntry> tips =
        tables.lookUp(files.stream().map(Checkin.NewContent::path).toList()).entries().stream()
            .collect(Collectors.toMap(TreeEntry::path, entry -> entry));
    List<String> outdated = new ArrayList<>();
    for (Checkin.NewContent file : files) {
      TreeEntry tip = tips.get(file.path());
      RevisionId base = file.base();
      if (base == null && tip != null) {
        outdated.add(file.path() + " is in the project already, at " + tip.sid());
      } else if (base != null && tip == null) {
        outdated.add(file.path() + " is not in the project");
      } else if (base != null
          && tip != null
          && !base.equals(new RevisionId(tip.history(), tip.sid()))) {
        outdated.add(
            file.path()
                + " is now at "
                + tip.sid()
                + ", but this change was made to "
                + base.sid());
      }
    }
    if (!outdated.isEmpty()) {
      throw Problem.Kind.OUTDATED.because(
          Texts.lines(outdated), "nothing was committed; `weft update` says how to catch up");
    }
    requireRoom(tables, files);
  }

  /** Each new file must fit beside the others, also on a file system that is blind to case. */
  private static void requireRoom(ProjectTables tables, List<Checkin.NewContent> files) {
    Set<ProjectPath> seen = new HashSet<>();
    Map<String, ProjectPath> added = new HashMap<>();
    for (Checkin.NewContent file : files) {
      if (!seen.add(file.path())) {
        throw Problem.Kind.INVALID.because(file.path() + " is in the check-in twice");
      }
      if (file.base() == null) {
        refuseClash(file.path(), added.put(file.path().folded(), file.path()));
        refuseClash(file.path(), tables.clashWith(file.path()).orElse(null));
      }
    }
    added.forEach(
        (folded, path) ->
            Folders.selfAndAbove(folded).stream()
                .skip(1)
                .forEach(folder -> refuseClash(path, added.get(folder))));
  }

  private static void refuseClash(ProjectPath path, @Nullable ProjectPath other) {
    if (other != null) {
      String cause =
          other.folded().equals(path.folded())
              ? "their names differ only in case or in how accents are encoded"
              : "one name would be both a file and a folder";
      throw Problem.Kind.CONFLICT.because(
          path + " cannot be added beside " + other + ": " + cause, "rename the new file");
    }
  }
}
