package weft.history.projects;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.history.objects.StoredObject;
import weft.model.Mode;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.FolderScope;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSettings;
import weft.protocol.history.ProjectSize;
import weft.service.database.Database;

/** Queries on one project's head, settings and histories, on the caller's connection. */
public final class ProjectTables {
  private static final String RANGE_LIST =
      "(select l.list_sha256 from large_content l where r.is_large and l.project = r.project and l.sha256 = r.sha256) as range_list";

  private static final String REVISIONS =
      """
      select s.*, r.sid, r.sha256 as content_sha256, r.size as content_size, r.is_text, %s, r.changeset, c.branch,
        coalesce(r.made, c.made) as made from revision r
      join sfile s on s.project = r.project and s.history = r.history and s.part = r.part
      join changeset c on c.project = r.project and c.number = r.changeset
      where r.project = ? and r.history = ?"""
          .formatted(RANGE_LIST);
  private static final int PER_QUERY = 500;

  private final Handle sql;
  private final ProjectName project;

  private final FolderScope readable;

  public ProjectTables(Handle sql, ProjectName project) {
    this(sql, project, FolderScope.ALL);
  }

  /**
   * Its trees have only the files in these folders, and it finds only the revisions that were ever
   * there.
   */
  public ProjectTables(Handle sql, ProjectName project, FolderScope readable) {
    this.readable = readable;
    this.sql = sql;
    this.project = project;
  }

  /** A revision, the changeset that made it, and its own time. */
  public record Made(StoredRevision revision, long changeset, RefName branch, Instant time) {}

  public static List<Project> all(Handle sql) {
    return sql
        .select("select * from project where writer is null")
        .map((row, _) -> project(row))
        .list()
        .stream()
        .sorted(Comparator.comparing(Project::name))
        .toList();
  }

  public Optional<Project> find() {
    return sql.select("select * from project where name = ? and writer is null", project)
        .map((row, _) -> project(row))
        .findOne();
  }

  public Project head() {
    return find()
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "there is no project " + project, ServerReason.NO_SUCH_PROJECT, project));
  }

  /** Waits for other transactions on this project, and keeps them out until this one ends. */
  public Project lockHead() {
    return sql.select(
            "update project set head = head where name = ? and writer is null returning *", project)
        .map((row, _) -> project(row))
        .findOne()
        .orElseGet(this::head);
  }

  /** The same, for a change that a closed project refuses. */
  public Project lockOpenHead() {
    Project head = lockHead();
    requireOpen(policies());
    return head;
  }

  public void requireOpen(Policies policies) {
    if (policies.closed()) {
      throw Problem.Kind.CONFLICT.because(
          "the project " + project + " is closed", ServerReason.PROJECT_CLOSED, project);
    }
  }

  public StashTables stashes() {
    head();
    return new StashTables(sql, project, readable);
  }

  /** Whether all that a changeset changed is in these folders, before and after. */
  public boolean liesWithin(long changeset, FolderScope folders) {
    return sql.select(
            "select 1 from file_change f where f.project = ? and f.changeset = ? and not ("
                + Folders.condition(folders, "f.path")
                + " and (f.from_path is null or "
                + Folders.condition(folders, "f.from_path")
                + ")) limit 1",
            Stream.concat(Stream.of(project, changeset), ReadableChanges.values(folders).stream())
                .toArray())
        .mapTo(Integer.class)
        .findOne()
        .isEmpty();
  }

  /** A checked-in revision at that path, with the mode that it last had. */
  public TreeEntry entryOf(ProjectPath path, RevisionId id) {
    StoredRevision revision = requireRevision(id);
    return revision.at(
        path,
        Mode.valueOf(
            sql.select(
                    "select mode from file_change where project = ? and history = ? and sid = ? order by changeset desc limit 1",
                    project,
                    id.history(),
                    id.sid())
                .mapTo(String.class)
                .findOne()
                .orElseThrow(() -> noRevision(id))));
  }

  /** Whether a revision that is stored in chunks has this content. */
  public boolean hasLargeRevision(String sha256) {
    return sql.select(
            "select 1 from revision r where r.project = ? and r.is_large and r.sha256 = ?"
                + andReadable()
                + " limit 1",
            withReadable(project, sha256))
        .mapTo(Integer.class)
        .findOne()
        .isPresent();
  }

  /** A condition on {@code revision r}, which takes the last values of {@link #withReadable}. */
  private String andReadable() {
    return readable.coversAll()
        ? ""
        : " and exists (select 1 from file_change f where f.project = r.project and f.history = r.history and f.sid = r.sid and "
            + Folders.condition(readable, "f.path")
            + ")";
  }

  private Object[] withReadable(Object... values) {
    return Stream.concat(Stream.of(values), Folders.values(readable).stream()).toArray();
  }

  private ProblemException noRevision(RevisionId id) {
    return Problem.Kind.NOT_FOUND.because(
        "history " + id.history() + " of " + project + " has no revision " + id.sid());
  }

  ProjectSize size() {
    Project head = head();
    long stored = 0;
    for (String sizes :
        List.of(
            "size) from sfile",
            "size) from kept_file",
            "size) from pack",
            "list_size) from large_content")) {
      stored +=
          sql.select("select coalesce((select sum(" + sizes + " where project = ?), 0)", project)
              .mapTo(Long.class)
              .one();
    }
    long storedBytes = stored;
    boolean closed = policies().closed();
    return sql.select(
            "select count(*), coalesce(sum(size), 0) from revision where project = ?", project)
        .map(
            (row, _) ->
                new ProjectSize(
                    project, head.changeset(), row.getLong(1), storedBytes, row.getLong(2), closed))
        .one();
  }

  public Positions positions() {
    return positions(head());
  }

  public Positions positions(Project head) {
    return new Positions(sql, head);
  }

  public BranchTree tree(Position position) {
    return new BranchTree(
        sql, project, readable, position.branch(), position.changeset(), position.time());
  }

  public BranchTree tree(RefName branch, long changeset) {
    return new BranchTree(sql, project, readable, branch, changeset, null);
  }

  public ProjectSettings settings() {
    head();
    return new ProjectSettings(
        sql.select("select joint from project where name = ?", project).mapTo(Boolean.class).one());
  }

  public Policies policies() {
    return Policies.of(
        sql.select("select * from policy where project = ? order by ordinal", project)
            .map((row, _) -> new Policies.Entry(row.getString("kind"), row.getString("value")))
            .list());
  }

  /** A changeset that gave a file a content or a name. */
  public record Written(long changeset, RefName branch, String author, String sha256) {}

  /** On all branches, oldest first. */
  public List<Written> written(long history) {
    return sql.select(
"""
select f.changeset, c.branch, c.author, r.sha256 from file_change f
cross join changeset c cross join revision r
where f.project = ? and f.history = ? and f.kind in ('ADD', 'EDIT', 'MOVE')
and c.project = f.project and c.number = f.changeset
and r.project = f.project and r.history = f.history and r.sid = f.sid
order by f.changeset""",
            project,
            history)
        .map(
            (row, _) ->
                new Written(
                    row.getLong("changeset"),
                    new RefName(row.getString("branch")),
                    row.getString("author"),
                    row.getString("sha256")))
        .list();
  }

  /** The pairs of branches on which a file may differ for good. */
  public List<List<RefName>> divergences(long history) {
    return sql.select(
"""
select c.branch, c.link_name from file_change f cross join changeset c
where f.project = ? and f.history = ? and f.kind = 'RULES'
and c.project = f.project and c.number = f.changeset and c.link_kind = 'DIVERGE'""",
            project,
            history)
        .map(
            (row, _) ->
                List.of(
                    new RefName(row.getString("branch")), new RefName(row.getString("link_name"))))
        .list();
  }

  /** The user that each login of the imported s-files stands for, where that is another name. */
  public SortedMap<String, String> logins() {
    SortedMap<String, String> logins = new TreeMap<>();
    sql.select("select * from login where project = ?", project)
        .map((row, _) -> Map.entry(row.getString("login"), row.getString("account")))
        .forEach(login -> logins.put(login.getKey(), login.getValue()));
    return logins;
  }

  public long lastHistory() {
    return sql.select("select last_history from project where name = ?", project)
        .mapTo(Long.class)
        .one();
  }

  public Optional<StoredRevision> revision(RevisionId id) {
    if (id.history() < 0) {
      return stashes().revision(id);
    }
    return sql.select(
            REVISIONS + " and r.sid = ?" + andReadable(),
            withReadable(project, id.history(), id.sid()))
        .map((row, _) -> made(row).revision())
        .findOne();
  }

  public StoredRevision requireRevision(RevisionId id) {
    return revision(id).orElseThrow(() -> noRevision(id));
  }

  /** In the order of the ids. */
  List<StoredRevision> requireRevisions(List<RevisionId> ids) {
    Map<RevisionId, StoredRevision> found = new HashMap<>();
    for (List<RevisionId> some : ids.stream().gather(Gatherers.windowFixed(PER_QUERY)).toList()) {
      // Joined in this order, each pair is one step into the index.
      List<Object> values = new ArrayList<>();
      some.forEach(id -> Collections.addAll(values, id.history(), id.sid()));
      values.add(project);
      sql.select(
              "with wanted (history, sid) as (values (?, ?)"
                  + ", (?, ?)".repeat(some.size() - 1)
                  + ") select s.*, r.sid, r.sha256 as content_sha256, r.size as content_size, r.is_text, "
                  + RANGE_LIST
                  + " from wanted w cross join revision r cross join sfile s"
                  + " where r.project = ? and r.history = w.history and r.sid = w.sid"
                  + " and s.project = r.project and s.history = r.history and s.part = r.part"
                  + andReadable(),
              withReadable(values.toArray()))
          .map((row, _) -> stored(row))
          .forEach(each -> found.put(new RevisionId(each.part().history(), each.sid()), each));
    }
    return ids.stream()
        .map(id -> found.containsKey(id) ? found.get(id) : requireRevision(id))
        .toList();
  }

  /** Oldest first. */
  public List<Made> revisions(long history) {
    return sql.select(
            REVISIONS + andReadable() + " order by r.changeset, r.part",
            withReadable(project, history))
        .map((row, _) -> made(row))
        .list();
  }

  /** A page of the s-files, in order. */
  public List<Part> partsAfter(@Nullable Part last) {
    return sql.select(
            "select * from sfile where project = ? and (history, part) > (?, ?) order by history, part limit ?",
            project,
            last == null ? 0 : last.history(),
            last == null ? 0 : last.number(),
            Limits.PAGE)
        .map((row, _) -> part(row))
        .list();
  }

  /** A page of the attic's files that are no history. */
  public List<KeptFile> keptFilesAfter(@Nullable KeptFile last) {
    return sql.select(
            "select * from kept_file where project = ? and location > ? order by location limit ?",
            project,
            last == null ? "" : last.location(),
            Limits.PAGE)
        .map(
            (row, _) ->
                new KeptFile(row.getString("location"), row.getString("cause"), object(row)))
        .list();
  }

  private static Made made(ResultSet row) throws SQLException {
    return new Made(
        stored(row),
        row.getLong("changeset"),
        new RefName(row.getString("branch")),
        Database.instant(row, "made"));
  }

  private static StoredRevision stored(ResultSet row) throws SQLException {
    return new StoredRevision(
        part(row),
        Sid.parse(row.getString("sid")),
        row.getString("content_sha256"),
        row.getLong("content_size"),
        row.getBoolean("is_text"),
        row.getString("range_list"));
  }

  public static Part part(ResultSet row) throws SQLException {
    return new Part(
        row.getLong("history"),
        row.getInt("part"),
        new ProjectPath(row.getString("origin")),
        object(row));
  }

  private static StoredObject object(ResultSet row) throws SQLException {
    return new StoredObject(row.getString("sha256"), row.getLong("size"));
  }

  private static Project project(ResultSet row) throws SQLException {
    return new Project(
        new ProjectName(row.getString("name")), row.getLong("head"), row.getString("digest"));
  }
}
