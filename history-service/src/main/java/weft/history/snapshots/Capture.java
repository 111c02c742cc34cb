package weft.history.snapshots;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jdbi.v3.core.Handle;
import weft.history.projects.ProjectTables;
import weft.protocol.ProjectName;
import weft.protocol.history.Project;
import weft.protocol.history.Snapshot;
import weft.sccs.tree.LoggedChangeset;
import weft.sccs.tree.TreeLayout;
import weft.sccs.tree.TreeLog;

/** The pointers of one moment, laid out as a tree. {@code files} does not hold the log yet. */
record Capture(
    Project head, List<TreeLog.Part> parts, List<TreeLog.Kept> kept, List<Snapshot.Member> files) {
  static Capture of(Handle transaction, ProjectName project) {
    Capture capture =
        new Capture(
            new ProjectTables(transaction, project).lockHead(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>());
    capture.addSFiles(transaction);
    capture.addKeptFiles(transaction);
    return capture;
  }

  private record Tip(long history, int part) {}

  private record Placed(String path, boolean executable) {}

  private void addSFiles(Handle sql) {
    Map<Tip, Placed> tips = new HashMap<>();
    sql.select(
            """
        select e.path, e.executable, r.history, r.part from entry e
        join revision r on r.project = e.project and r.history = e.history and r.sid = e.sid
        where e.project = ? and e.branch = ?""",
            head.name(),
            LoggedChangeset.TRUNK)
        .map(
            (row, _) ->
                Map.entry(
                    new Tip(row.getLong("history"), row.getInt("part")),
                    new Placed(row.getString("path"), row.getBoolean("executable"))))
        .forEach(tip -> tips.put(tip.getKey(), tip.getValue()));
    sql.select("select * from sfile where project = ? order by history, part", head.name())
        .map((row, _) -> ProjectTables.part(row))
        .forEach(
            part -> {
              Placed tip = tips.get(new Tip(part.history(), part.number()));
              String origin = part.origin().value();
              String location =
                  tip == null
                      ? TreeLayout.inAttic(part.history(), part.number(), origin)
                      : TreeLayout.sFileOf(tip.path());
              parts.add(new TreeLog.Part(part.history(), part.number(), origin, location));
              files.add(
                  new Snapshot.Member(
                      location,
                      part.object().sha256(),
                      part.object().size(),
                      tip != null && tip.executable()));
            });
  }

  private void addKeptFiles(Handle sql) {
    sql.select("select * from kept_file where project = ?", head.name())
        .map(
            (row, _) ->
                Map.entry(
                    new Snapshot.Member(
                        row.getString("location"),
                        row.getString("sha256"),
                        row.getLong("size"),
                        false),
                    row.getString("cause")))
        .forEach(
            file -> {
              files.add(file.getKey());
              kept.add(new TreeLog.Kept(file.getKey().location(), file.getValue()));
            });
    kept.sort(Comparator.comparing(TreeLog.Kept::location));
  }
}
