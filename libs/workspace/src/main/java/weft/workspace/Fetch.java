package weft.workspace;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import weft.files.Durable;
import weft.protocol.history.RevisionId;
import weft.protocol.history.TreeEntry;
import weft.workspace.WorkingFiles.Condition;
import weft.workspace.client.RemoteProject;

/** Brings revisions from the server into the workspace, and records them in its state. */
final class Fetch {
  private Fetch() {}

  /** Asked just before each file is replaced, since a download takes time. */
  interface Guard {
    boolean mayReplace(TreeEntry revision) throws IOException;
  }

  /** Returns the revisions that it installed. The caller saves the state. */
  static List<TreeEntry> into(
      Workspace workspace, RemoteProject project, List<TreeEntry> revisions, Guard guard)
      throws IOException {
    WorkingFiles files = workspace.files;
    List<Path> received = new ArrayList<>();
    project.contents(
        revisions.stream().map(entry -> new RevisionId(entry.history(), entry.sid())).toList(),
        entry -> {
          TreeEntry revision = revisions.get(received.size());
          received.add(
              files.receive(revision, entry.content(), workspace.state.isLocked(revision.path())));
        });
    if (received.size() != revisions.size()) {
      throw new IOException(
          "the server sent " + received.size() + " of " + revisions.size() + " files");
    }
    Durable.syncAll(received);
    List<TreeEntry> installed = new ArrayList<>();
    for (int n = 0; n < revisions.size(); n++) {
      TreeEntry revision = revisions.get(n);
      if (guard.mayReplace(revision)) {
        files.install(received.get(n), revision.path());
        workspace.state.put(
            new Tracked(
                revision, workspace.state.isLocked(revision.path()), files.stamp(revision.path())));
        installed.add(revision);
      }
    }
    files.syncFolders(installed.stream().map(TreeEntry::path).toList());
    return installed;
  }

  /** Whether a path holds no work: it is missing, or is as the workspace last fetched it. */
  static boolean holdsNoWork(Workspace workspace, TreeEntry revision) throws IOException {
    Tracked known = workspace.state.tracked.get(revision.path());
    Condition condition =
        known == null ? workspace.files.condition(revision) : workspace.files.condition(known);
    return condition == Condition.MISSING || condition == Condition.SAME;
  }
}
