package weft.history.projects;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import weft.history.objects.StoredObject;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Project;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeEntry;
import weft.sccs.Sid;
import weft.sccs.tree.LoggedChangeset;

/** Queries on one project's head, histories and trunk, on the caller's connection. */
public final class ProjectTables {
  private static final int PATHS_PER_QUERY = 500;

  private final Handle sql;
  private final ProjectName project;

  public ProjectTables(Handle sql, ProjectName project) {
    this.sql = sql;
    this.project = project;
  }

  public static List<Project> all(Handle sql) {
    return sql.select("select * from project").map((row, _) -> project(row)).list().stream()
        .sorted(Comparator.comparing(Project::name))
        .toList();
  }

  public Optional<Project> find() {
    return sql.select("select * from project where name = ?", project)
        .map((row, _) -> project(row))
        .findOne();
  }

  public Project head() {
    return find().orElseThrow(this::unknown);
  }

  /** Waits for other transactions on this project, and keeps them out until this one ends. */
  public Project lockHead() {
    sql.execute("update project set head = head where name = ?", project);
    return head();
  }

  /** One statement, so the entries are those of the changeset that it names. */
  public Tree tree() {
    return tree("", List.of());
  }

  public Tree lookUp(List<ProjectPath> paths) {
    if (paths.size() <= PATHS_PER_QUERY) {
      return tree(
          " and e.path in (" + String.join(",", Collections.nCopies(paths.size(), "?")) + ")",
          paths);
    }
    Set<ProjectPath> wanted = new HashSet<>(paths);
    Tree whole = tree();
    return new Tree(
        whole.changeset(),
        whole.digest(),
        whole.entries().stream().filter(entry -> wanted.contains(entry.path())).toList());
  }

  public Optional<TreeEntry> entry(ProjectPath path) {
    return lookUp(List.of(path)).entries().stream().findFirst();
  }

  /** A file that a case-blind file system could not hold beside a file at {@code path}. */
  public Optional<ProjectPath> clashWith(ProjectPath path) {
    String folded = path.folded();
    List<Object> arguments = new ArrayList<>(List.of(project, LoggedChangeset.TRUNK));
    arguments.addAll(
        Folders.selfAndAbove(folded).stream().map(name -> name.getBytes(UTF_8)).toList());
    String select = "select path from entry where project = ? and branch = ? and ";
    String sameOrAbove =
        "folded in ("
            + String.join(",", Collections.nCopies(arguments.size() - 2, "?"))
            + ") limit 1";
    return sql.select(select + sameOrAbove, arguments.toArray())
        .mapTo(String.class)
        .findOne()
        .or(
            () ->
                sql.select(
                        select + "folded > ? and folded < ? limit 1",
                        project,
                        LoggedChangeset.TRUNK,
                        Folders.lowerBound(folded),
                        Folders.upperBound(folded))
                    .mapTo(String.class)
                    .findOne())
        .map(ProjectPath::new);
  }

  public Optional<StoredRevision> revision(long history, String sid) {
    return sql.select(
            """
        select s.*, r.sid, r.sha256 as content_sha256, r.size as content_size from revision r
        join sfile s on s.project = r.project and s.history = r.history and s.part = r.part
        where r.project = ? and r.history = ? and r.sid = ?""",
            project,
            history,
            sid)
        .map(
            (row, _) ->
                new StoredRevision(
                    part(row),
                    Sid.parse(row.getString("sid")),
                    row.getString("content_sha256"),
                    row.getLong("content_size")))
        .findOne();
  }

  public int lastPart(long history) {
    return sql.select(
            "select max(part) from sfile where project = ? and history = ?", project, history)
        .mapTo(Integer.class)
        .one();
  }

  private Tree tree(String condition, List<ProjectPath> paths) {
    List<Object> arguments = new ArrayList<>(List.of(LoggedChangeset.TRUNK));
    arguments.addAll(paths);
    arguments.add(project);
    List<TreeEntry> entries = new ArrayList<>();
    Project head =
        sql.select(
                """
        select p.name, p.head, p.digest, e.path, e.history, e.sid, e.executable, r.sha256, r.size from project p
        left join entry e on e.project = p.name and e.branch = ?"""
                    + condition
                    + """
         left join revision r on r.project = e.project and r.history = e.history and r.sid = e.sid
        where p.name = ?""",
                arguments.toArray())
            .scanResultSet(
                (results, _) -> {
                  Project found = null;
                  for (ResultSet row = results.get(); row.next(); ) {
                    found = found == null ? project(row) : found;
                    if (row.getString("path") != null) {
                      entries.add(entry(new ProjectPath(row.getString("path")), row));
                    }
                  }
                  return Optional.ofNullable(found);
                })
            .orElseThrow(this::unknown);
    entries.sort(Comparator.comparing(TreeEntry::path));
    return new Tree(head.changeset(), head.digest(), entries);
  }

  private ProblemException unknown() {
    return Problem.Kind.NOT_FOUND.because(
        "there is no project " + project,
        "check the name, or create it with `weft import DIR " + project + "`");
  }

  private static TreeEntry entry(ProjectPath path, ResultSet row) throws SQLException {
    return new TreeEntry(
        path,
        row.getLong("history"),
        row.getString("sid"),
        row.getBoolean("executable"),
        row.getString("sha256"),
        row.getLong("size"));
  }

  /** Maps a row of {@code sfile}. */
  public static Part part(ResultSet row) throws SQLException {
    return new Part(
        row.getLong("history"),
        row.getInt("part"),
        new ProjectPath(row.getString("origin")),
        new StoredObject(row.getString("sha256"), row.getLong("size")));
  }

  private static Project project(ResultSet row) throws SQLException {
    return new Project(
        new ProjectName(row.getString("name")), row.getLong("head"), row.getString("digest"));
  }
}
