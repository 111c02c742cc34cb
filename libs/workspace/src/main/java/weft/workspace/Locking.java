package weft.workspace;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.protocol.history.Tree;
import weft.protocol.locks.Lock;
import weft.workspace.disk.OnDisk;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/**
 * Locks files and then reads their tips, so that no check-in can come between. An outdated file is
 * brought up to date if that loses nothing; otherwise no lock is taken.
 */
public final class Locking {
  private final Workspace workspace;
  private final Missing missing;
  private final Set<ProjectPath> fetched = new HashSet<>();

  /** What a file that is not on disk means. */
  public enum Missing {
    FETCH,
    /** The user has moved or deleted it already. */
    CHANGED
  }

  public Locking(Workspace workspace, Missing missing) {
    this.workspace = workspace;
    this.missing = missing;
  }

  public boolean fetched(ProjectPath path) {
    return fetched.contains(path);
  }

  /** The files must have bases. */
  public List<Lock> take(List<Tracked> files, boolean exclusive, @Nullable String takeOver)
      throws IOException {
    if (files.isEmpty()) {
      return List.of();
    }
    if (takeOver != null) {
      // Nobody should lose a lock to a request that is then refused.
      outdated(files, tips(files));
    }
    List<Lock> granted = HeldLocks.request(workspace, files, exclusive, takeOver);
    try {
      Tree tips = tips(files);
      workspace.fetch(outdated(files, tips).values());
      catchUp(files, tips);
    } catch (IOException | RuntimeException e) {
      giveBack(workspace, files, e);
      throw e;
    }
    HeldLocks.mark(workspace, files, true);
    return granted;
  }

  /** Frees the locks that the files did not have before. */
  public static void giveBack(Workspace workspace, List<Tracked> files, Exception failure) {
    try {
      HeldLocks.release(workspace, files.stream().filter(file -> !file.locked()).toList());
    } catch (IOException | RuntimeException e) {
      failure.addSuppressed(e);
    }
  }

  private void catchUp(List<Tracked> files, Tree tips) throws IOException {
    Map<ProjectPath, OnDisk> looks = new HashMap<>();
    for (Tracked file : files) {
      looks.put(file.path(), workspace.files().look(file.path()));
    }
    Map<ProjectPath, TreeEntry> wanted = outdated(files, tips);
    if (!wanted.isEmpty()) {
      Rearrangement changes = new Rearrangement(workspace, true);
      for (Map.Entry<ProjectPath, TreeEntry> each : wanted.entrySet()) {
        Tracked file = workspace.state().get(each.getKey());
        TreeEntry tip = each.getValue();
        changes.write(
            file,
            requireNonNull(looks.get(file.path())),
            file.rebased(tip, tips.position().changeset()),
            tip,
            tip.mode());
      }
      workspace.saw(tips.position().changeset(), tips.position().digest());
      changes.commit();
      fetched.addAll(wanted.keySet());
    }
  }

  private Tree tips(List<Tracked> files) throws IOException {
    return workspace
        .remote()
        .lookUp(workspace.line().at(), files.stream().map(Tracked::basePath).toList());
  }

  /** The tips that must be fetched, by the paths of their files. */
  private Map<ProjectPath, TreeEntry> outdated(List<Tracked> files, Tree tips) throws IOException {
    Map<Long, TreeEntry> byHistory = TreeEntries.byHistory(tips.entries());
    Map<ProjectPath, TreeEntry> wanted = new TreeMap<>();
    List<String> refusals = new ArrayList<>();
    for (Tracked file : files) {
      TreeEntry base = file.requireBase();
      TreeEntry tip = byHistory.get(base.history());
      Condition condition = workspace.condition(file);
      boolean absent = condition == Condition.MISSING && missing == Missing.FETCH;
      if (tip == null || !tip.path().equals(base.path())) {
        refusals.add(base.path() + " is outdated: it was moved or deleted on the server");
      } else if (absent
          || (!tip.equals(base)
              && (condition == Condition.SAME || workspace.files().holds(file.path(), tip)))) {
        wanted.put(file.path(), tip);
      } else if (!tip.equals(base)) {
        refusals.add(
            file.path()
                + " is outdated: you changed "
                + base.sid()
                + ", and the server has "
                + tip.sid());
      }
    }
    if (!refusals.isEmpty()) {
      throw Problem.Kind.OUTDATED.because(Texts.lines(refusals), WorkspaceReason.EDIT_OUTDATED);
    }
    return wanted;
  }
}
