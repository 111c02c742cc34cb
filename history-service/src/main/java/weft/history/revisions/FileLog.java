package weft.history.revisions;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.history.projects.ChangesetLog;
import weft.history.projects.ProjectReader;
import weft.model.Changeset;
import weft.model.Sid;
import weft.protocol.history.Revision;
import weft.service.http.RequestMemory;

/** The changesets that moved a file, or took one of its revisions to another branch. */
record FileLog(ProjectReader reader, long history) {
  Map<Sid, List<Revision.Placement>> placements() {
    ChangesetLog log = reader.log();
    Map<Sid, List<Revision.Placement>> found = new HashMap<>();
    for (long number : placing()) {
      for (Changeset.Change change : log.changesOf(reader.project(), number, history)) {
        if (change.fillsPath()) {
          Changeset changeset = log.heading(reader.project(), number);
          RequestMemory.keep(2L * changeset.latestComment().length());
          found
              .computeIfAbsent(change.entry().sid(), _ -> new ArrayList<>())
              .add(
                  new Revision.Placement(
                      number,
                      changeset.branch(),
                      changeset.author(),
                      changeset.time(),
                      changeset.latestComment(),
                      changeset.link(),
                      change.entry().path(),
                      change.from()));
        }
      }
    }
    return found;
  }

  private List<Long> placing() {
    return reader
        .database()
        .read(
            sql ->
                sql.select(
                        """
                    select distinct f.changeset from file_change f cross join revision r
                    where f.project = ? and f.history = ? and r.project = f.project and r.history = f.history and r.sid = f.sid
                    and (f.kind = 'MOVE' or (f.kind in ('ADD', 'EDIT') and r.changeset <> f.changeset)) order by f.changeset""",
                        reader.project(),
                        history)
                    .mapTo(Long.class)
                    .list());
  }
}
