package weft.convert.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.FileVisitor;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.convert.Changes;
import weft.convert.Commit;
import weft.convert.Content;
import weft.convert.Conversion;
import weft.convert.Point;
import weft.convert.Program;
import weft.convert.Remarks;
import weft.convert.SourceHistory;
import weft.files.Parallel;
import weft.files.SavedText;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.sccs.diff.Text;
import weft.scratch.Scratch;

/** A git repository's commits, branches and tags. */
public final class GitHistory implements SourceHistory {
  private static final int SHORT_ID = 10;

  private final Git git;
  private final Options options;
  private final Remarks remarks;
  private final Scratch scratch;
  private final GitObjects objects;
  private final GitFiles files;
  private final Map<RefName, String> live = new LinkedHashMap<>();
  private @Nullable Conversion converted;

  /**
   * How to read the repository.
   *
   * @param trunk the branch that becomes the trunk, if the user has named one
   * @param keepPointers whether a pointer may stand in for a missing LFS object
   * @param workFolder for temporary files
   */
  public record Options(@Nullable String trunk, boolean keepPointers, Path workFolder) {}

  public GitHistory(Path repository, Options options, Remarks remarks, Scratch scratch)
      throws IOException {
    git = new Git(repository);
    this.options = options;
    this.remarks = remarks;
    this.scratch = scratch;
    if (git.lines("rev-parse", "--is-shallow-repository").contains("true")) {
      throw Problem.Kind.INVALID.because(
          repository + " is a shallow clone, which lacks the older commits",
          "run `git fetch --unshallow` in it; or give --from files for its files alone");
    }
    objects = new GitObjects(git);
    files = new GitFiles(git, objects, remarks, scratch);
  }

  @Override
  public void convert(Conversion project) throws IOException {
    converted = project;
    GitRefs refs =
        GitRefs.read(
            git, objects, Optional.ofNullable(options.trunk).or(project::trunkName), remarks);
    CommitGraph graph = new CommitGraph(git, refs, id -> find(id).isPresent(), scratch);
    project.requireRelated(graph.hasImported());
    project.nameTrunk(refs.branches().firstEntry().getKey());
    Map<String, String> before = new HashMap<>();
    for (String name : refs.branches().keySet()) {
      Optional.ofNullable(project.branchNamed(name))
          .map(project::revisionOf)
          .ifPresent(id -> before.put(name, id));
    }
    addCommits(graph);
    for (Map.Entry<String, String> branch : refs.branches().entrySet()) {
      bringUpToDate(branch.getKey(), branch.getValue(), before.get(branch.getKey()));
    }
    for (GitRefs.Tag tag : refs.tags()) {
      GitObjects.Signed signed = objects.signed(tag.object());
      project.tag(
          tag.name(),
          tag.name(),
          pointOf(tag.commit()),
          new Commit(
              tag.commit(),
              signed.author(),
              signed.time(),
              tag.object().equals(tag.commit()) ? "Tag " + tag.name() : signed.message()));
    }
    project.neverMerge(GitAttributes.FILE, neverMergedIn(refs.branches().firstEntry().getValue()));
    List<String> missing = files.missingLfsObjects().limit(1000).toList();
    if (!missing.isEmpty() && !options.keepPointers) {
      throw Problem.Kind.INVALID.because(
          Texts.lines(missing),
          "nothing was imported; run `git lfs fetch --all` first. If they are lost, --keep-lfs-pointers imports the pointers in their place");
    }
  }

  private List<String> neverMergedIn(String commit) throws IOException {
    SortedMap<String, String> byFolder = new TreeMap<>();
    list(
        commit,
        file -> {
          String path = file.path().value();
          if (("/" + path).endsWith("/" + GitAttributes.FILE)
              && file.content().size() <= Text.MAX_BYTES) {
            ByteArrayOutputStream text = new ByteArrayOutputStream();
            files.copy(file.content(), text);
            String folder = path.substring(0, path.length() - GitAttributes.FILE.length());
            byFolder.put(folder, SavedText.ofStored(text.toByteArray()).replace("\uFEFF", ""));
          }
        });
    GitAttributes attributes = new GitAttributes();
    List<String> patterns = new ArrayList<>();
    byFolder.forEach((folder, text) -> patterns.addAll(attributes.neverMerged(folder, text)));
    return patterns;
  }

  private void addCommits(CommitGraph graph) throws IOException {
    Path pairs = options.workFolder.resolve("commits");
    try (Writer out = Files.newBufferedWriter(pairs)) {
      for (CommitGraph.Node node : graph.inOrder()) {
        out.write(
            node.id() + (node.parents().isEmpty() ? "" : " " + node.parents().getFirst()) + "\n");
      }
    }
    try (Program diffs =
        git.startReading(
            pairs,
            "diff-tree",
            "--stdin",
            "-r",
            "-z",
            "--root",
            "--always",
            "--find-renames",
            "--ignore-submodules=none")) {
      String next = field(diffs);
      for (CommitGraph.Node node : graph.inOrder()) {
        if (!next.equals(node.id())) {
          diffs.output().transferTo(OutputStream.nullOutputStream());
          throw diffs.failure();
        }
        next = addCommit(node, diffs);
      }
      diffs.requireSuccess();
    }
  }

  /** Reads the commit's changes, and returns the field after them. */
  private String addCommit(CommitGraph.Node node, Program diffs) throws IOException {
    Commit commit = commit(node.id());
    List<Point> parents = node.parents().stream().map(this::pointOf).toList();
    String first = parents.isEmpty() ? null : node.parents().getFirst();
    RefName branch = project().branchNamed(node.branch());
    // A branch that was moved or rewritten since the last import is not at the commit's parent.
    boolean follows = branch == null || Objects.equals(project().revisionOf(branch), first);
    if (branch == null) {
      branch =
          startBranch(
              node.branch(),
              parents.isEmpty() ? Point.EMPTY : parents.getFirst(),
              requireNonNullElse(first, node.id()),
              commit);
    }
    Point base = project().tipOf(branch);
    Changes changes = project().changesTo(base);
    List<Point> merged = follows ? parents.stream().skip(1).toList() : parents;
    String next = field(diffs);
    for (; next.startsWith(":"); next = field(diffs)) {
      // The old and new mode, the old and new blob, and a letter for what happened.
      String[] words = next.split(" ", -1);
      String from = field(diffs);
      String path = words[4].startsWith("R") ? field(diffs) : from;
      if (follows) {
        GitFiles.File file = words[4].equals("D") ? null : files.of(path, words[1], words[3]);
        if (file == null || !from.equals(path)) {
          changes.removeFile(from);
        }
        if (file != null) {
          changes.put(
              file.path(),
              file.mode(),
              file.content(),
              () -> originOf(path, merged).orElseGet(() -> project().files().at(base, from)));
        }
      }
    }
    if (!follows) {
      replaceAll(changes, node.id(), merged);
    }
    project().commit(branch, changes, commit, merged);
    return next;
  }

  /** For a branch whose commit another branch has brought. {@code before} is its last import's. */
  private void bringUpToDate(String name, String id, @Nullable String before) throws IOException {
    RefName branch = project().branchNamed(name);
    boolean forward = before == null || before.equals(id) || git.isAncestor(before, id);
    if (branch == null) {
      branch = startBranch(name, pointOf(id), id, commit(id));
    } else if (id.equals(project().revisionOf(branch))) {
      if (!forward) {
        remarks.note(
            "branch " + name,
            "it was rewritten since the last import; the project also keeps the commits that it had");
      }
    } else if (forward) {
      Changes changes = project().changesTo(project().tipOf(branch));
      replaceAll(changes, id, List.of(pointOf(id)));
      project().commit(branch, changes, commit(id), List.of(pointOf(id)));
    } else {
      remarks.note(
          "branch " + name,
          "it lacks commits that the last import took, and has no new one; the project's "
              + branch
              + " stays as it is");
      return;
    }
    live.put(branch, id);
  }

  private RefName startBranch(String name, Point from, String fromId, Commit first) {
    String wanted =
        name.startsWith(CommitGraph.MERGED)
            ? "merged/" + name.substring(CommitGraph.MERGED.length()).substring(0, SHORT_ID)
            : name;
    return project()
        .startBranch(
            name,
            wanted,
            from,
            new Commit(fromId, first.author(), first.time(), "Start " + wanted));
  }

  private void replaceAll(Changes changes, String id, List<Point> merged) throws IOException {
    changes.remove("");
    list(
        id,
        file ->
            changes.put(
                file.path(),
                file.mode(),
                file.content(),
                () -> originOf(file.path().value(), merged).orElse(null)));
  }

  private Optional<TreeEntry> originOf(String path, List<Point> merged) {
    return merged.stream()
        .flatMap(point -> Stream.ofNullable(project().files().at(point, path)))
        .findFirst();
  }

  private Commit commit(String id) throws IOException {
    GitObjects.Signed signed = objects.signed(id);
    if (!signed.committer().equals(signed.author())) {
      remarks.count(
          id, "commit", "with a committer who is not the author; Weft keeps only the author");
    }
    return new Commit(id, signed.author(), signed.time(), signed.message());
  }

  /** The last of the changesets that first brought that commit. An octopus merge has several. */
  private Optional<Point> find(String id) {
    Point found = null;
    for (Conversion.Imported each : project().changesetsOf(id)) {
      if (!each.startsBranch()
          && (found == null
              || each.point().equals(new Point(found.branch(), found.changeset() + 1)))) {
        found = each.point();
      }
    }
    return Optional.ofNullable(found);
  }

  private Point pointOf(String id) {
    return find(id).orElseThrow();
  }

  private void list(String commit, Parallel.Task<GitFiles.File> task) throws IOException {
    try (Program tree = git.start("ls-tree", "-r", "-z", "--full-tree", commit)) {
      for (String entry = field(tree); !entry.isEmpty(); entry = field(tree)) {
        // The mode, the type, the blob and the path.
        String[] words = entry.split("[ \t]", 4);
        GitFiles.File file = files.of(words[3], words[0], words[2]);
        if (file != null) {
          task.run(file);
        }
      }
      tree.requireSuccess();
    }
  }

  /** Empty at the end of the output. */
  private static String field(Program program) throws IOException {
    return new String(requireNonNullElse(program.readUntil(0), new byte[0]), UTF_8);
  }

  @Override
  public void copy(Content content, OutputStream out) throws IOException {
    files.copy(content, out);
  }

  @Override
  public Set<RefName> liveBranches() {
    return live.keySet();
  }

  @Override
  public void forEachFile(RefName branch, FileVisitor visitor) throws IOException {
    list(
        requireNonNull(live.get(branch)),
        file -> {
          String sha256 = file.content().sha256();
          if (!file.own().equals(file.content())) {
            // An earlier import may have kept the pointer.
            TreeEntry entry = project().files().at(project().tipOf(branch), file.path().value());
            sha256 =
                entry != null && entry.sha256().equals(file.own().sha256())
                    ? entry.sha256()
                    : sha256;
          }
          if (file.path().value().equals(".gitignore")) {
            remarks.note(
                ".gitignore",
                "Weft reads the same patterns from .weftignore; copy each such file to that name");
          }
          visitor.visit(file.path(), file.mode(), sha256);
        });
  }

  private Conversion project() {
    return requireNonNull(converted);
  }

  @Override
  public void close() {
    objects.close();
  }
}
