package weft.workspace.report;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.PathFaults;
import weft.files.Sha256;
import weft.files.TemporaryFolder;
import weft.files.Trees;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.sccs.diff.Text;
import weft.workspace.Condition;
import weft.workspace.StampScan;
import weft.workspace.TreeEntries;
import weft.workspace.Workspace;
import weft.workspace.client.RemoteProject;
import weft.workspace.disk.BaseContents;
import weft.workspace.disk.OnDisk;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/** Compares versions of files, which it pairs by history, so that a rename is one. */
public final class Differences {
  private Differences() {}

  /** What becomes of the files that differ. */
  public sealed interface Sink {}

  /** One unified diff. */
  public record Unified(OutputStream out) implements Sink {}

  /** Each file's two versions go to a tool, as temporary copies. */
  public record WholeFiles(Tool tool) implements Sink {}

  /** Shows two files to the user. */
  public interface Tool {
    void compare(Path before, Path after) throws IOException;
  }

  /** The workspace's changes. It needs the server only if a base has been lost here. */
  public static void local(Workspace workspace, PathScope scope, Sink out) throws IOException {
    workspace.requireTracked(scope);
    List<Tracked> suspects = new StampScan(workspace, scope).suspects();
    List<TreeEntry> bases =
        Stream.concat(suspects.stream(), workspace.removed(scope).stream())
            .map(Tracked::base)
            .filter(Objects::nonNull)
            .toList();
    compare(bases, suspects, workspace, scope, out);
  }

  /** From the given revisions to the working files. */
  public static void since(
      List<TreeEntry> revisions, Workspace workspace, PathScope scope, Sink out)
      throws IOException {
    compare(revisions, workspace.state().files(), workspace, scope, out);
  }

  private static void compare(
      List<TreeEntry> revisions,
      List<Tracked> files,
      Workspace workspace,
      PathScope scope,
      Sink out)
      throws IOException {
    Map<Long, TreeEntry> before = TreeEntries.byHistory(revisions);
    List<Pair> pairs = new ArrayList<>();
    PathFaults faults = new PathFaults();
    for (Tracked file : files) {
      TreeEntry known = file.base() == null ? file.origin() : file.base();
      TreeEntry old = known == null ? null : before.remove(known.history());
      if (scope.holds(file) || (old != null && scope.holds(old.path()))) {
        faults.attempt(
            () -> working(workspace, file).ifPresent(side -> pairs.add(new Pair(old, side, null))));
      }
    }
    faults.throwIfAny();
    before.values().stream()
        .filter(
            old ->
                scope.holds(old.path())
                    && (workspace.state().selection().holds(old.path())
                        || workspace.state().isRemoved(old.history())))
        .forEach(old -> pairs.add(new Pair(old, null, null)));
    write(pairs, workspace.contents(), new Originals(workspace::remote, workspace.files()), out);
    workspace.saveStamps();
  }

  /** Between two lists of the server's revisions. */
  public static void between(
      RemoteProject project, List<TreeEntry> from, List<TreeEntry> to, PathScope scope, Sink out)
      throws IOException {
    scope.requireMatches(
        Stream.concat(from.stream(), to.stream()).map(TreeEntry::path),
        "is in neither version",
        WorkspaceReason.IN_NEITHER_VERSION);
    Path scratch = Files.createTempDirectory("weft-diff");
    try {
      BaseContents contents = new BaseContents(scratch, () -> project, false);
      Map<Long, TreeEntry> before = TreeEntries.byHistory(from);
      List<Pair> pairs = new ArrayList<>();
      for (TreeEntry now : to) {
        TreeEntry old = before.remove(now.history());
        if (scope.holds(now.path()) || (old != null && scope.holds(old.path()))) {
          pairs.add(new Pair(old, side(now, contents), now));
        }
      }
      before.values().stream()
          .filter(old -> scope.holds(old.path()))
          .forEach(old -> pairs.add(new Pair(old, null, null)));
      write(pairs, contents, new Originals(() -> project, null), out);
    } finally {
      Trees.delete(scratch);
    }
  }

  /** {@code revision} is what {@code after} shows, unless that is a working file. */
  private record Pair(
      @Nullable TreeEntry before, Patch.@Nullable Side after, @Nullable TreeEntry revision) {
    ProjectPath path() {
      return before == null ? requireNonNull(after).path() : before.path();
    }

    Stream<TreeEntry> compared() {
      return before != null && after != null && before.sha256().equals(after.sha256())
          ? Stream.empty()
          : Stream.of(before, revision).filter(Objects::nonNull).filter(BaseContents::isKept);
    }
  }

  /** A file leaves its name before a new one takes it. */
  private static void write(List<Pair> pairs, BaseContents contents, Originals originals, Sink out)
      throws IOException {
    contents.fetch(pairs.stream().flatMap(Pair::compared).toList());
    pairs.sort(
        (a, b) ->
            a.path().equals(b.path())
                ? Boolean.compare(a.before() == null, b.before() == null)
                : a.path().compareTo(b.path()));
    for (Pair pair : pairs) {
      if (out instanceof Unified(OutputStream stream)) {
        Patch.write(
            pair.before() == null ? null : side(pair.before(), contents), pair.after(), stream);
      } else if (out instanceof WholeFiles(Tool tool)
          && (pair.before() == null
              || pair.after() == null
              || !pair.before().sha256().equals(pair.after().sha256()))) {
        try (TemporaryFolder work = new TemporaryFolder("weft-diff-")) {
          tool.compare(
              originals.copy(
                  work.path().resolve("old"),
                  pair.path(),
                  pair.before() == null ? null : side(pair.before(), contents),
                  pair.before()),
              originals.copy(
                  work.path().resolve("new"), pair.path(), pair.after(), pair.revision()));
        }
      }
    }
  }

  /** Where the files come from that are not compared by lines. */
  private record Originals(BaseContents.Source server, @Nullable WorkingFiles files) {
    /** The copy keeps the file's name, by which tools tell its format. */
    Path copy(
        Path folder, ProjectPath path, Patch.@Nullable Side side, @Nullable TreeEntry revision)
        throws IOException {
      String name = (side == null ? path : side.path()).value();
      Path copy = Files.createDirectory(folder).resolve(name.substring(name.lastIndexOf('/') + 1));
      if (side == null) {
        Files.createFile(copy);
      } else if (side.bytes() != null) {
        Files.write(copy, side.bytes().read());
      } else if (revision == null) {
        Files.copy(requireNonNull(files).fileOf(side.path()), copy);
      } else {
        server
            .project()
            .contents(List.of(revision.revision()), entry -> Files.copy(entry.content(), copy));
        if (!Sha256.of(copy).equals(revision.sha256())) {
          throw new IOException("what the server sent for " + path + " does not match its SHA-256");
        }
      }
      return copy;
    }
  }

  private static Patch.Side side(TreeEntry revision, BaseContents contents) {
    return new Patch.Side(
        revision.path(),
        revision.sid().toString(),
        revision.mode(),
        revision.sha256(),
        BaseContents.isKept(revision) ? () -> contents.bytes(revision) : null);
  }

  private static Optional<Patch.Side> working(Workspace workspace, Tracked file)
      throws IOException {
    OnDisk found = workspace.files().look(file.path());
    if (!found.isPresent()) {
      return Optional.empty();
    }
    String sha256 =
        workspace.condition(file) == Condition.SAME
            ? file.requireBase().sha256()
            : workspace.files().sha256(file.path());
    return Optional.of(
        new Patch.Side(
            file.path(),
            "(workspace)",
            found.requireMode(),
            sha256,
            found.size() > Text.MAX_BYTES ? null : () -> workspace.files().read(file.path())));
  }
}
