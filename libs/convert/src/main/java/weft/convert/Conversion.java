package weft.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.Plural;
import weft.model.Policies;
import weft.model.RefName;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.history.Project;
import weft.sccs.tree.ChangesetChain;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.scratch.Keys;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** A project while another system's history is added to it. Nothing here reaches a server. */
public final class Conversion {
  private final Project earlier;
  private final Remarks remarks;
  private final Authors authors;
  private final BranchFiles files;
  private final Revisions revisions;
  private final Changes.Tables staging;
  private final ChangesetChain chain;
  private final RefNaming naming = new RefNaming();

  /** By the source's revision, and then oldest first. Tags are not among them. */
  private final ScratchMap<Imported> imported;

  /** By number. */
  private final ScratchMap<Commit> commits;

  private final Map<RefName, Branch> branches = new HashMap<>(Map.of(RefName.TRUNK, new Branch()));
  private final Map<String, RefName> branchNames = new HashMap<>();
  private final Map<String, Point> tags = new HashMap<>();
  private final Set<RefName> closed = new HashSet<>();
  private @Nullable String trunkName;
  private Policies policies = Policies.NONE;
  private int newBranches;
  private int newTags;

  /** A changeset that was made of one of the source's revisions. */
  public record Imported(Point point, Instant time, boolean startsBranch) {}

  private static final class Branch {
    long tip;
    @Nullable String revision;

    /** The first changeset since that revision that was made in Weft, or 0. */
    long ownChange;
  }

  /** {@code changesets} are those that the project has, oldest first. */
  public Conversion(
      Project earlier,
      Iterable<Changeset> changesets,
      Authors authors,
      Remarks remarks,
      Scratch scratch) {
    this.earlier = earlier;
    this.authors = authors;
    this.remarks = remarks;
    files = new BranchFiles(scratch);
    revisions = new Revisions(scratch);
    staging = new Changes.Tables(scratch);
    chain = new ChangesetChain(scratch, earlier.changeset(), earlier.digest());
    imported = scratch.map(Imported.class);
    commits = scratch.map(Commit.class);
    for (Changeset changeset : changesets) {
      changeset
          .changes()
          .forEach(
              change ->
                  revisions.note(
                      change.entry(), new Point(changeset.branch(), changeset.number())));
      apply(changeset);
    }
  }

  public BranchFiles files() {
    return files;
  }

  /** The project's head with all that has been added. */
  public Project head() {
    return new Project(earlier.name(), chain.lastNumber(), chain.lastDigest());
  }

  /** What the source calls the branch that an earlier import made the trunk. */
  public Optional<String> trunkName() {
    return Optional.ofNullable(trunkName);
  }

  public void nameTrunk(String name) {
    if (trunkName != null && !trunkName.equals(name)) {
      throw Problem.Kind.CONFLICT.because(
          "the trunk of "
              + earlier.name()
              + " was imported from "
              + trunkName
              + ", not from "
              + name,
          "give --trunk " + trunkName + ", or import under another name");
    }
    trunkName = name;
    branchNames.put(name, RefName.TRUNK);
  }

  /** {@code related} if the source has a revision that the project has too. */
  public void requireRelated(boolean related) {
    if (!related && earlier.changeset() > 0) {
      throw Problem.Kind.CONFLICT.because(
          "the project "
              + earlier.name()
              + " exists already, and was not imported from this history",
          "import under another name; to take what is new, import the same repository as before");
    }
  }

  public @Nullable RefName branchNamed(String nameInSource) {
    return branchNames.get(nameInSource);
  }

  public Point tipOf(RefName branch) {
    return new Point(branch, branch(branch).tip);
  }

  /** The source's revision that the branch was last brought to. */
  public @Nullable String revisionOf(RefName branch) {
    return branch(branch).revision;
  }

  /** Oldest first. */
  public Iterable<Imported> changesetsOf(String revision) {
    return imported.startingWith(Keys.of(revision));
  }

  public Changes changesTo(Point base) {
    return new Changes(base, files, revisions, staging);
  }

  public RefName startBranch(String nameInSource, String wanted, Point from, Commit commit) {
    RefName name = choose(wanted, "branch");
    newBranches++;
    apply(
        begin(
                name,
                commit,
                new Changeset.Link(Changeset.LinkKind.BRANCH, from.branch(), from.changeset()),
                nameInSource)
            .end());
    return name;
  }

  /** A changeset records one merge, so each further one gets a changeset with no files. */
  public Point commit(RefName branch, Changes changes, Commit commit, List<Point> merged) {
    if (branch(branch).ownChange > 0) {
      throw Problem.Kind.CONFLICT.because(
          "the source has new work on "
              + branch
              + ", and changeset "
              + branch(branch).ownChange
              + " has changed that branch in Weft",
          "nothing was imported; import under another name, and check in there what was done in Weft");
    }
    if (closed.contains(branch)) {
      remarks.note(
          "branch " + branch,
          "it is closed in Weft, but has new work in the source, which is imported");
    }
    List<Changeset.Link> links =
        merged.stream()
            .filter(point -> !point.branch().equals(branch))
            .distinct()
            .map(
                point ->
                    new Changeset.Link(Changeset.LinkKind.MERGE, point.branch(), point.changeset()))
            .toList();
    boolean startsTrunk = branch.equals(RefName.TRUNK) && revisionOf(branch) == null;
    ChangesetChain.Open first =
        begin(
            branch,
            commit,
            links.isEmpty() ? null : links.getFirst(),
            startsTrunk ? trunkName : null);
    changes.writeTo(first, new Point(branch, chain.lastNumber() + 1));
    apply(first.end());
    links.stream().skip(1).forEach(link -> apply(begin(branch, commit, link, null).end()));
    return tipOf(branch);
  }

  /** Does nothing if an earlier import has made that tag. */
  public void tag(String nameInSource, String wanted, Point at, Commit commit) {
    Point before = tags.get(nameInSource);
    if (before == null) {
      newTags++;
      apply(
          begin(
                  at.branch(),
                  commit,
                  new Changeset.Link(Changeset.LinkKind.TAG, choose(wanted, "tag"), at.changeset()),
                  nameInSource)
              .end());
    } else if (!before.equals(at)) {
      remarks.leaveOut(
          "tag " + wanted,
          "it has changed since it was imported, and a tag in Weft never moves; it is now "
              + at.branch()
              + "@"
              + at.changeset());
    }
  }

  /** Whether the branch has changed since the project was read, and only by this import. */
  public boolean hasChanged(RefName branch) {
    return branch(branch).tip > earlier.changeset();
  }

  public boolean wasChangedInWeft(RefName branch) {
    return branch(branch).ownChange > 0;
  }

  /** How much has been added. */
  public record Totals(long changesets, long revisions, int branches, int tags) {}

  public Totals totals() {
    return new Totals(
        chain.lastNumber() - earlier.changeset(), revisions.plannedCount(), newBranches, newTags);
  }

  /** Writes what has been added as an s-file tree whose log continues the project. */
  public void writeTree(Path root, SourceHistory source, ProjectStore store, Scratch scratch)
      throws IOException {
    List<TreeLog.Part> parts = scratch.list(TreeLog.Part.class);
    new HistoryWriter(root, revisions, source, store, parts)
        .write(number -> requireNonNull(commits.get(Keys.of(number))));
    Path log = root.resolve(TreeLayout.LOG);
    Files.createDirectories(requireNonNull(log.getParent()));
    try (OutputStream out = Files.newOutputStream(log)) {
      new TreeLog(
              new TreeLog.Head(earlier.changeset(), earlier.digest()),
              new TreeLog.Setup(false, policies, new TreeMap<>()),
              parts,
              List.of(),
              chain)
          .write(out);
    }
  }

  /** Only the first import sets them, so that an administrator's changes stand. */
  public void neverMerge(String source, List<String> patterns) {
    List<String> taken =
        patterns.stream().filter(Policies::isPattern).limit(Policies.MOST_ENTRIES / 2).toList();
    if (earlier.changeset() == 0 && !patterns.isEmpty()) {
      policies = new Policies(taken, null, List.of(), false, false);
      remarks.note(
          source,
          "the project's settings now have "
              + Plural.count(taken.size(), "pattern")
              + " of files that are never merged");
      if (taken.size() < patterns.size()) {
        remarks.leaveOut(
            source,
            Plural.count(patterns.size() - taken.size(), "pattern")
                + " would be too many or too long; give wider ones in the project's settings");
      }
    }
  }

  private RefName choose(String wanted, String kind) {
    RefName name = naming.choose(wanted, kind);
    if (!name.value().equals(wanted)) {
      remarks.note(
          kind + " " + wanted,
          "Weft cannot give that name, or has one too like it; it is named " + name);
    }
    return name;
  }

  private ChangesetChain.Open begin(
      RefName branch, Commit commit, Changeset.@Nullable Link link, @Nullable String nameInSource) {
    String comment = commit.comment().replace('\0', '\uFFFD').stripTrailing();
    byte[] bytes = comment.getBytes(UTF_8);
    if (bytes.length > Limits.COMMENT_BYTES) {
      remarks.leaveOut(commit.revision(), "its comment is cut short at 64 KiB");
      comment = new String(bytes, 0, Limits.COMMENT_BYTES - 3, UTF_8);
    }
    Commit kept =
        new Commit(commit.revision(), authors.nameOf(commit.author()), commit.time(), comment);
    commits.put(Keys.of(chain.lastNumber() + 1), kept);
    return chain.begin(
        new Changeset.Heading(
            branch,
            kept.author(),
            kept.time(),
            comment,
            link,
            new Changeset.Source(commit.revision(), nameInSource)));
  }

  private void apply(Changeset changeset) {
    files.apply(changeset);
    Changeset.Link link = changeset.link();
    Changeset.Source source = changeset.source();
    String nameInSource = source == null ? null : source.name();
    if (link != null && link.kind() == Changeset.LinkKind.TAG) {
      naming.take(link.name());
      if (nameInSource != null) {
        tags.put(nameInSource, new Point(changeset.branch(), link.changeset()));
      }
      return;
    }
    if (link != null && link.kind() == Changeset.LinkKind.CLOSE) {
      closed.add(changeset.branch());
    } else if (link != null && link.kind() == Changeset.LinkKind.REOPEN) {
      closed.remove(changeset.branch());
    }
    boolean starts = link != null && link.kind() == Changeset.LinkKind.BRANCH;
    if (starts) {
      naming.take(changeset.branch());
      branches.put(changeset.branch(), new Branch());
    }
    if (nameInSource != null) {
      branchNames.put(nameInSource, changeset.branch());
      trunkName = starts ? trunkName : nameInSource;
    }
    Branch branch = branch(changeset.branch());
    if (source != null) {
      branch.tip = changeset.number();
      branch.revision = source.revision();
      imported.put(
          Keys.of(source.revision(), changeset.number()),
          new Imported(tipOf(changeset.branch()), changeset.time(), starts));
    } else if (branch.ownChange == 0
        && changeset.changes().stream().anyMatch(change -> !change.isRemark())) {
      branch.ownChange = changeset.number();
    }
  }

  private Branch branch(RefName name) {
    return requireNonNull(branches.get(name));
  }
}
