package weft.history.imports;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import weft.history.projects.KeptFile;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.history.projects.StoredRevision;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.history.Project;
import weft.sccs.tree.LoggedChangeset;

/** What a project holds before an import: nothing, unless the import is a repeat. */
record Earlier(
    Project head,
    long lastHistory,
    Map<ProjectPath, List<History>> byOrigin,
    Map<Long, TreeEntry> trunk,
    List<KeptFile> kept,
    Map<String, String> logins) {
  /** A history's first s-file, and the SHA-256 of each of its revisions. */
  record History(Part first, Map<Sid, String> revisions) {
    boolean has(ScannedSFile.Revision revision) {
      return revision.sha256().equals(revisions.get(revision.sid()));
    }
  }

  static Earlier nothing(ProjectName project) {
    return new Earlier(
        new Project(project, 0, LoggedChangeset.NO_PARENT),
        0,
        Map.of(),
        Map.of(),
        List.of(),
        Map.of());
  }

  /** Only the commit, which needs the head unchanged, makes sure that these reads agree. */
  static Earlier of(ProjectTables tables) {
    Project head = tables.head();
    Map<ProjectPath, List<History>> byOrigin = new HashMap<>();
    for (Part part : tables.parts()) {
      if (part.number() == 1) {
        byOrigin
            .computeIfAbsent(part.origin(), _ -> new ArrayList<>())
            .add(
                new History(
                    part,
                    tables.revisions(part.history()).stream()
                        .map(ProjectTables.Made::revision)
                        .collect(Collectors.toMap(StoredRevision::sid, StoredRevision::sha256))));
      }
    }
    Map<Long, TreeEntry> trunk = new HashMap<>();
    tables
        .tree(RefName.TRUNK, head.changeset())
        .all()
        .forEach(entry -> trunk.put(entry.history(), entry));
    return new Earlier(
        head, tables.lastHistory(), byOrigin, trunk, tables.keptFiles(), tables.logins());
  }

  List<History> startingAt(ProjectPath path) {
    return byOrigin.getOrDefault(path, List.of());
  }
}
