package weft.history.snapshots;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import weft.history.projects.KeptFile;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;
import weft.service.database.Database;
import weft.service.http.RequestMemory;

/** The pointers of one moment, laid out as a tree. {@code files} does not hold the log yet. */
record Capture(
    Project head,
    TreeLog.Setup setup,
    List<TreeLog.Part> parts,
    List<TreeLog.Kept> kept,
    List<Snapshot.Member> files) {
  /** Check-ins go on meanwhile. */
  static Capture of(Database database, ProjectName project) {
    RequestMemory.keep(
        database.read(
            sql ->
                sql.select(
                        "select coalesce(sum(1500 + 6 * length(origin)), 0) from sfile where project = ?",
                        project)
                    .mapTo(Long.class)
                    .one()));
    List<Capture> capture = new ArrayList<>();
    database.readOneMoment(sql -> capture.add(of(new ProjectTables(sql, project))));
    return capture.getFirst();
  }

  private static Capture of(ProjectTables tables) {
    Capture capture =
        new Capture(
            tables.head(),
            new TreeLog.Setup(tables.settings().joint(), tables.logins()),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>());
    capture.addSFiles(tables);
    for (KeptFile file : tables.keptFiles()) {
      capture.files.add(
          new Snapshot.Member(
              file.location(), file.object().sha256(), file.object().size(), false));
      capture.kept.add(new TreeLog.Kept(file.location(), file.cause()));
    }
    return capture;
  }

  private void addSFiles(ProjectTables tables) {
    Map<Long, TreeEntry> trunk = new HashMap<>();
    tables
        .tree(RefName.TRUNK, head.changeset())
        .all()
        .forEach(entry -> trunk.put(entry.history(), entry));
    List<Part> all = tables.parts();
    Set<Long> chained =
        all.stream()
            .filter(part -> part.number() > 1)
            .map(Part::history)
            .collect(Collectors.toSet());
    for (Part part : all) {
      Optional<TreeEntry> tip =
          Optional.ofNullable(trunk.get(part.history()))
              .filter(
                  entry ->
                      !chained.contains(part.history())
                          || tables.requireRevision(entry.revision()).part().equals(part));
      String origin = part.origin().value();
      String location =
          tip.map(entry -> TreeLayout.sFileOf(entry.path().value()))
              .orElseGet(() -> TreeLayout.inAttic(part.history(), part.number(), origin));
      parts.add(new TreeLog.Part(part.history(), part.number(), origin, location));
      files.add(
          new Snapshot.Member(
              location,
              part.object().sha256(),
              part.object().size(),
              tip.filter(entry -> entry.mode() == Mode.EXECUTABLE).isPresent()));
    }
  }
}
