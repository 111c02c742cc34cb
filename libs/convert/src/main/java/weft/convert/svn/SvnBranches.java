package weft.convert.svn;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.SequencedSet;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.convert.Changes;
import weft.convert.Commit;
import weft.convert.Conversion;
import weft.convert.Point;
import weft.convert.Remarks;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;
import weft.scratch.Sequences;

/** Makes a changeset of what each revision did to each root of a layout. */
final class SvnBranches {
  private final SvnRepository repository;
  private final SvnLayouts layouts;
  private final Conversion project;
  private final Remarks remarks;

  /** What each root was from each revision on, newest first. */
  private final ScratchMap<Point> points;

  /** The revision that last changed each root. */
  private final SortedMap<String, Commit> lastChanges = new TreeMap<>();

  SvnBranches(
      SvnRepository repository,
      SvnLayouts layouts,
      Conversion project,
      Remarks remarks,
      Scratch scratch) {
    this.repository = repository;
    this.layouts = layouts;
    this.project = project;
    this.remarks = remarks;
    points = scratch.map(Point.class);
  }

  /**
   * {@code chosen} if the user has named the trunk, and so expects other folders to stay behind.
   */
  void addRevisions(boolean chosen) throws IOException {
    for (SvnRepository.Revision revision : repository.revisions) {
      SvnLayout layout = layouts.at(revision.number());
      SequencedSet<String> roots = new LinkedHashSet<>();
      for (SvnRepository.Touch touch : repository.touches(revision.number(), "")) {
        String root = layout.rootOf(touch.path());
        if (root != null
            && (roots.contains(root) || repository.tree.isFolder(revision.number(), root))) {
          roots.add(root);
          noteNested(touch, root, layout);
        } else if (layout.leadsToRoots(touch.path())) {
          roots.addAll(layout.rootsIn(touch.path(), repository.tree, revision.number()));
        } else if (touch.whole() && repository.tree.has(revision.number(), touch.path())) {
          noteOutside(touch.path(), layout, chosen);
        }
      }
      if (roots.contains(layout.trunk())) {
        roots.addFirst(layout.trunk());
      }
      for (String root : roots) {
        String name = requireNonNull(layouts.presentName(root, revision.number()));
        Point before = points.firstFrom(Keys.of(name, -revision.number()), Keys.of(name));
        Point point = add(revision, root, name);
        points.put(Keys.of(name, -revision.number()), point);
        if (!point.equals(before)) {
          lastChanges.put(name, revision.commit());
        }
      }
      if (roots.isEmpty() && revision.number() > 0) {
        remarks.count(
            revision.commit().revision(),
            "revision",
            "with no change to a file of the trunk, a branch or a tag, and so with no changeset");
      }
    }
  }

  /**
   * A tag that was changed after it was copied marks the end of a branch that has those changes.
   */
  void addTags(long last) {
    lastChanges.forEach(
        (root, commit) -> {
          boolean exists = repository.tree.isFolder(last, root);
          if (exists && layouts.at(last).isTag(root)) {
            project.tag("/" + root, nameOf(root), requireNonNull(pointOf(root, last)), commit);
          } else if (!exists) {
            RefName branch = project.branchNamed("/" + root);
            remarks.note(
                "/" + root,
                "it was deleted in Subversion; "
                    + (branch == null
                        ? "Weft has no such tag"
                        : "the branch " + branch + " keeps its last files"));
          }
        });
  }

  /** The number of the last revision that the project has of that branch, or 0. */
  long lastRevisionOf(RefName branch) {
    String revision = project.revisionOf(branch);
    return revision == null ? 0 : Long.parseLong(revision.substring(1));
  }

  /** {@code name} is the root's present name. */
  private Point add(SvnRepository.Revision revision, String root, String name) throws IOException {
    long number = revision.number();
    SvnLayout layout = layouts.at(number);
    RefName branch = project.branchNamed("/" + name);
    SvnRepository.Touch arrival = repository.arrival(number, root);
    Point copied =
        arrival == null || arrival.copiedFrom() == null
            ? null
            : pointOf(arrival.copiedFrom(), arrival.copiedRevision());
    Point start = requireNonNullElse(arrival == null ? pointOf(root, number) : copied, Point.EMPTY);
    if (branch != null && lastRevisionOf(branch) >= number) {
      // An earlier import has taken it. Until a tag is changed, it has no changeset.
      return Sequences.stream(project.changesetsOf(revision.commit().revision()))
          .map(Conversion.Imported::point)
          .filter(point -> point.branch().equals(branch))
          .reduce((_, later) -> later)
          .or(() -> Optional.of(start).filter(_ -> layout.isTag(root)))
          .orElseThrow(
              () ->
                  Problem.Kind.CONFLICT.because(
                      "r"
                          + number
                          + " changed /"
                          + root
                          + ", and the source of the earlier import lacked that",
                      "nothing was imported; import under another name"));
    }
    Changes changes = project.changesTo(branch == null ? start : project.tipOf(branch));
    boolean whole = (arrival != null && branch != null) || start.equals(Point.EMPTY);
    if (whole) {
      compare(changes, number, root, root);
    } else {
      compareTouched(changes, number, root);
    }
    if (branch != null) {
      return project.commit(
          branch,
          changes,
          revision.commit(),
          whole && copied != null ? List.of(copied) : List.of());
    } else if (layout.isTag(root) && changes.isEmpty()) {
      return start;
    }
    RefName begun =
        project.startBranch(
            "/" + name,
            (layout.isTag(root) ? "tags/" : "") + nameOf(root),
            start,
            revision.commit());
    return changes.isEmpty()
        ? project.tipOf(begun)
        : project.commit(begun, changes, revision.commit(), List.of());
  }

  private void compareTouched(Changes changes, long revision, String root) throws IOException {
    String done = null;
    for (SvnRepository.Touch touch : repository.touches(revision, root)) {
      if (!touch.path().equals(root)
          && !touch.path().endsWith(SvnRepository.PROPERTIES)
          && (done == null || !SvnRepository.isWithin(done, touch.path()))) {
        compare(changes, revision, root, touch.path());
        done = touch.path();
      }
    }
  }

  /** Makes all at and below a place as it is in that revision. */
  private void compare(Changes changes, long revision, String root, String place)
      throws IOException {
    changes.remove(SvnRepository.below(root, place));
    repository.forEachFile(
        revision,
        place,
        (file, mode, content) -> {
          ProjectPath path = remarks.pathOf(SvnRepository.below(root, file));
          if (content == null) {
            remarks.leaveOutLink(SvnRepository.below(root, file));
          } else if (path != null) {
            Limits.requireSize(file, content.size());
            changes.put(path, mode, content, () -> originOf(revision, file));
          }
        },
        _ -> {});
  }

  private @Nullable TreeEntry originOf(long revision, String file) {
    SvnRepository.Touch arrival = repository.arrival(revision, file);
    if (arrival == null || arrival.copiedFrom() == null) {
      return null;
    }
    String root = layouts.at(arrival.copiedRevision()).rootOf(arrival.copiedFrom());
    Point from = root == null ? null : pointOf(root, arrival.copiedRevision());
    return root == null || from == null
        ? null
        : project.files().at(from, SvnRepository.below(root, arrival.copiedFrom()));
  }

  /** Null for a path that is no root. */
  private @Nullable Point pointOf(String root, long revision) {
    String name = layouts.presentName(root, revision);
    return name == null ? null : points.firstFrom(Keys.of(name, -revision), Keys.of(name));
  }

  private void noteNested(SvnRepository.Touch touch, String root, SvnLayout layout) {
    if (touch.copiedFrom() != null
        && !root.equals(layout.trunk())
        && touch.path().equals(root + "/" + nameOf(touch.path()))
        && layouts.presentName(touch.copiedFrom(), touch.copiedRevision()) != null) {
      String option = layout.isTag(root) ? " --tags " : " --branches ";
      remarks.note(
          "/" + root,
          "it holds copies of whole branches; to take each by itself, give"
              + option
              + root.substring(0, Math.max(1, root.lastIndexOf('/')))
              + option
              + root);
    }
  }

  private void noteOutside(String path, SvnLayout layout, boolean chosen) {
    String outermost =
        "/"
            + ProjectPath.foldersOf(path + "/").stream()
                .filter(folder -> !layout.leadsToRoots(folder))
                .findFirst()
                .orElse(path);
    String cause = "it is in no trunk, branch or tag";
    if (chosen) {
      remarks.note(outermost, cause + ", so it is not imported");
    } else {
      remarks.leaveOut(outermost, cause + "; --trunk, --branches and --tags give another layout");
    }
  }

  private static String nameOf(String root) {
    return root.substring(root.lastIndexOf('/') + 1);
  }
}
