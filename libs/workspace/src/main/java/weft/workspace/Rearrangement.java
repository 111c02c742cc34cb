package weft.workspace;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Durable;
import weft.files.Trees;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.workspace.disk.BaseContents;
import weft.workspace.disk.OnDisk;
import weft.workspace.disk.WorkingFiles;
import weft.workspace.state.PendingStep;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/**
 * Changes files and state together. New contents are staged and synced, the new state is saved with
 * the steps that lead to it, and only then are files renamed. Whoever next opens the workspace
 * finishes the steps, so nothing is done by half or twice.
 */
public final class Rearrangement {
  private static final String STAGE = "stage";

  private final Workspace workspace;
  private final boolean optional;
  private final List<PendingStep> steps = new ArrayList<>();
  private final List<Path> staged = new ArrayList<>();
  private final List<ProjectPath> leaving = new ArrayList<>();
  private final List<Tracked> arriving = new ArrayList<>();

  /** {@code optional} if a later command can make up for a file that is left out. */
  public Rearrangement(Workspace workspace, boolean optional) throws IOException {
    this.workspace = workspace;
    this.optional = optional;
    Trees.delete(stage(workspace));
    Files.createDirectory(stage(workspace));
  }

  /** Gives {@code after} a revision's content. */
  public void write(
      @Nullable Tracked before, OnDisk found, Tracked after, TreeEntry revision, Mode mode)
      throws IOException {
    boolean isBase = revision.equals(after.base()) && mode == revision.mode();
    add(before, found, after, stage(revision, mode, after.locked() || !isBase), mode, isBase);
  }

  /** Puts a copy of a revision at a free path, which the state does not know. */
  public void writeUntracked(ProjectPath path, TreeEntry revision) throws IOException {
    String content = stage(revision, revision.mode(), true).getFileName().toString();
    steps.add(new PendingStep(null, "", path, content, false, false, revision.mode()));
  }

  /** Gives {@code after} content that no revision has. */
  public void write(Tracked before, OnDisk found, Tracked after, InputStream content, Mode mode)
      throws IOException {
    Path file = nextFile(mode);
    WorkingFiles.create(file, after.path(), mode, true, content);
    add(before, found, after, file, mode, false);
  }

  /** The file keeps its content, and moves if {@code after} is elsewhere. */
  public void carry(Tracked before, Tracked after) throws IOException {
    if (!before.path().equals(after.path())) {
      steps.add(
          new PendingStep(
              before,
              "",
              after.path(),
              null,
              false,
              false,
              workspace.files().recordedMode(before.path())));
    }
    relabel(before, after);
  }

  /** For a file that the user has moved already. */
  public void follow(Tracked before, Tracked after) throws IOException {
    steps.add(
        new PendingStep(
            null,
            "",
            after.path(),
            null,
            false,
            false,
            workspace.files().recordedMode(before.path())));
    relabel(before, after);
  }

  /** Changes the state alone. */
  public void relabel(Tracked before, @Nullable Tracked after) {
    leaving.add(before.path());
    if (after != null) {
      arriving.add(after);
    }
  }

  public void delete(Tracked before, OnDisk found) {
    steps.add(new PendingStep(before, found.stamp(), null, null, false, false, null));
    relabel(before, null);
  }

  public void commit() throws IOException {
    journal();
    finish(workspace);
    for (Tracked file : arriving) {
      Tracked now = workspace.state().find(file.path());
      if (now != null && now.stamp().isEmpty()) {
        workspace.protect(file.path());
      }
    }
    workspace.saveStamps();
    workspace.largeFiles().dropUnused();
  }

  /** The point of no return. */
  void journal() throws IOException {
    List<String> heldOpen =
        steps.stream()
            .flatMap(step -> Stream.ofNullable(step.before()))
            .map(Tracked::path)
            .filter(workspace.files()::isHeldOpen)
            .map(path -> workspace.shown(path) + " is open in another program")
            .toList();
    if (!heldOpen.isEmpty()) {
      throw Problem.Kind.CONFLICT.because(
          Texts.lines(heldOpen), "no file was changed; close it there, and try again");
    }
    staged.add(stage(workspace));
    Durable.syncAllOn(stage(workspace), staged);
    leaving.forEach(workspace.state()::remove);
    arriving.forEach(file -> workspace.state().put(file.withStamp("")));

    workspace.state().setSteps(steps);
    workspace.save();
  }

  /** Does what is left of the saved steps. */
  static void finish(Workspace workspace) throws IOException {
    List<PendingStep> steps = workspace.state().steps();
    if (!steps.isEmpty()) {
      List<ProjectPath> vacated =
          steps.stream().map(PendingStep::from).filter(Objects::nonNull).toList();
      Path allVacated = stage(workspace).resolve("vacated");
      // Every file leaves before any arrives, since files may swap names.
      if (!vacated.isEmpty() && !Files.exists(allVacated)) {
        for (int n = 0; n < steps.size(); n++) {
          vacate(workspace, steps.get(n), held(workspace, n));
        }
        workspace.files().syncFolders(vacated);
        Files.createFile(allVacated);
        Durable.sync(stage(workspace));
      }
      if (workspace.files().ignoresCase()) {
        // A folder that stayed would keep its old spelling.
        workspace.files().prune(vacated, workspace.directory());
      }
      for (ProjectPath path : vacated) {
        workspace.files().recordMode(path, Mode.FILE);
      }
      List<ProjectPath> touched = new ArrayList<>(vacated);
      for (int n = 0; n < steps.size(); n++) {
        PendingStep step = steps.get(n);
        Path source =
            step.content() == null ? held(workspace, n) : stage(workspace).resolve(step.content());
        if (step.to() != null && Files.exists(source, NOFOLLOW_LINKS)) {
          install(workspace, step, source, step.to());
          touched.add(step.to());
        }
        if (step.to() != null && step.mode() != null && !Files.exists(source, NOFOLLOW_LINKS)) {
          workspace.files().recordMode(step.to(), step.mode());
        }
      }
      workspace.files().saveModes();
      workspace.files().prune(vacated, workspace.directory());
      workspace.files().syncFolders(touched);
      workspace.state().setSteps(List.of());
      workspace.save();
    }
    Trees.delete(stage(workspace));
  }

  private static void vacate(Workspace workspace, PendingStep step, Path held) throws IOException {
    ProjectPath from = step.from();
    if (from == null || Files.exists(held, NOFOLLOW_LINKS)) {
      return;
    }
    OnDisk found = workspace.files().look(from);
    if (found.isPresent()) {
      boolean carried = step.to() != null && step.content() == null;
      if (!carried && !found.stamp().equals(step.stamp())) {
        saveAside(workspace, from);
      }
      Trees.rename(workspace.files().fileOf(from), held);
    }
  }

  private static void install(Workspace workspace, PendingStep step, Path source, ProjectPath to)
      throws IOException {
    WorkingFiles files = workspace.files();
    OnDisk found = files.look(to);
    if (found.blocked() && files.isFolder(to) && files.below(to).isEmpty()) {
      Trees.delete(files.fileOf(to));
      found = OnDisk.MISSING;
    }
    if (found.blocked() || (found.isPresent() && !found.stamp().equals(step.stamp()))) {
      if (step.optional() && step.from() == null) {
        workspace.state().forgetUpdates();
        workspace.state().remove(to);
        if (step.before() != null) {
          workspace.state().put(step.before());
        }
        workspace.notice(
            workspace.shown(to) + " changed while it was being updated, and was left as it is",
            WorkspaceReason.CHANGED_DURING_UPDATE);
        return;
      }
      if (found.blocked()) {
        workspace.notice(
            "something is in the way of "
                + workspace.shown(to)
                + ", whose content is in "
                + workspace.shown(files.keep(source, to)));
        return;
      }
      saveAside(workspace, to);
    }
    Path folder = requireNonNull(files.fileOf(to).getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    Trees.rename(source, files.fileOf(to));
    if (step.isBase()) {
      workspace.state().put(workspace.state().get(to).withStamp(files.look(to).stamp()));
    }
  }

  private static void saveAside(Workspace workspace, ProjectPath path) throws IOException {
    workspace.notice(
        "what was in "
            + workspace.shown(path)
            + " is saved as "
            + workspace.shown(workspace.files().saveAside(path)));
  }

  private void add(
      @Nullable Tracked before, OnDisk found, Tracked after, Path file, Mode mode, boolean isBase) {
    steps.add(
        new PendingStep(
            before,
            found.stamp(),
            after.path(),
            file.getFileName().toString(),
            isBase,
            optional,
            mode));
    if (before != null) {
      leaving.add(before.path());
    }
    arriving.add(after);
  }

  private Path stage(TreeEntry revision, Mode mode, boolean writable) throws IOException {
    Path file = nextFile(mode);
    if (BaseContents.isLarge(revision)) {
      workspace.largeFiles().place(revision, file, mode, writable);
      return file;
    }
    return workspace
        .contents()
        .read(
            revision,
            content -> {
              Trees.delete(file);
              WorkingFiles.create(file, revision.path(), mode, writable, content);
              return file;
            });
  }

  private Path nextFile(Mode mode) {
    Path file = stage(workspace).resolve(String.valueOf(steps.size()));
    if (!WorkingFiles.isLink(mode)) {
      staged.add(file);
    }
    return file;
  }

  private static Path held(Workspace workspace, int step) {
    return stage(workspace).resolve(step + ".held");
  }

  public static Path stage(Workspace workspace) {
    return workspace.files().own(STAGE);
  }
}
