package weft.history.revisions;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ChangesetLog;
import weft.history.projects.ProjectReader;
import weft.history.projects.ProjectReaders;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.Scope;
import weft.protocol.history.Comparison;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Growth;
import weft.protocol.history.Position;
import weft.protocol.history.Tree;
import weft.protocol.routes.BrowsingApi;
import weft.scratch.Sequences;
import weft.service.http.Parameters;
import weft.service.http.RequestMemory;

/** The routes that the pages use. */
@Path("/")
public class BrowsingResource implements BrowsingApi {
  private static final int CHANGES_IN_BRIEF = 3;
  private static final int MOST_WORDS = 10;
  private static final int HISTORIES_PER_QUERY = 500;

  private final ProjectReaders readers;
  private final ObjectStore objects;
  private final GrowthCurves curves;

  BrowsingResource(ProjectReaders readers, ObjectStore objects, GrowthCurves curves) {
    this.readers = readers;
    this.objects = objects;
    this.curves = curves;
  }

  /** One history in two trees. */
  private record Sides(long history, FileDiffs.Pair pair) {}

  @Override
  public List<Changeset> briefLog(
      ProjectName project,
      String at,
      @Nullable ProjectPath path,
      @Nullable Long before,
      int limit) {
    return readers
        .of(project)
        .log()
        .page(
            project,
            new ChangesetLog.Range(
                0, requireNonNullElse(before, Long.MAX_VALUE), false, Parameters.pageSize(limit)),
            new ChangesetLog.Filter(path, at, null),
            ChangesetLog.Search.NONE,
            CHANGES_IN_BRIEF);
  }

  @Override
  public List<Changeset> latest(ProjectName project, String at, @Nullable ProjectPath path) {
    return readers.of(project).log().latest(project, path, at).stream().toList();
  }

  @Override
  public Changeset partOf(ProjectName project, long number, int skip, int limit) {
    Changeset whole = readers.of(project).log().whole(project, number);
    int first = Math.clamp(skip, 0, whole.files());
    int end = Math.min(whole.files(), first + Parameters.pageSize(limit));
    List<Changeset.Change> some = new ArrayList<>();
    for (Changeset.Change change : whole.changes().subList(first, end)) {
      some.add(change);
    }
    return whole.with(some, some.size() < whole.files());
  }

  @Override
  public List<FileDiff> diffOf(ProjectName project, long number, long history) throws IOException {
    ProjectReader reader = readers.of(project);
    Changeset changeset = reader.log().whole(project, number);
    try (Lease lease = objects.lease()) {
      FileDiffs diffs = new FileDiffs(reader, lease);
      return diffs.page(
          reader.log().changesOf(project, number, history),
          0,
          Limits.PAGE,
          change -> diffs.inChangeset(changeset, change));
    }
  }

  @Override
  public Tree fileOf(ProjectName project, @Nullable String at, long history) {
    return readers
        .of(project)
        .read(
            tables -> {
              Position position = tables.positions().resolve(at);
              return new Tree(
                  position, tables.tree(position).ofHistory(history).stream().toList(), false);
            });
  }

  @Override
  public Tree findFiles(ProjectName project, String at, String q, int limit) {
    List<String> words = List.of(q.replace('\0', ' ').strip().split("[\\s\\\\]+", -1));
    if (words.size() > MOST_WORDS || q.length() > ProjectPath.PATH_BYTES) {
      throw Problem.Kind.TOO_LARGE.because(
          "a search for a file takes 10 words, of 1,024 characters together", "use fewer");
    }
    RequestMemory.use(RequestMemory.SLOW_QUERY);
    return readers
        .of(project)
        .read(
            tables -> {
              Position position = tables.positions().resolve(at);
              List<TreeEntry> found =
                  tables.tree(position).withWords(words, Parameters.pageSize(limit) + 1);
              return new Tree(
                  position, found.subList(0, Math.min(limit, found.size())), found.size() > limit);
            });
  }

  @Override
  public Comparison compare(ProjectName project, String from, String to, long after, int limit)
      throws IOException {
    RequestMemory.keep(RequestMemory.SLOW_QUERY);
    ProjectReader reader = readers.of(project);
    Position old = reader.read(tables -> tables.positions().resolve(from));
    Position next = reader.read(tables -> tables.positions().resolve(to));
    Iterable<Long> histories =
        Sequences.paged(
            last ->
                reader.read(
                    tables ->
                        tables
                            .tree(old)
                            .differingFrom(
                                tables.tree(next),
                                last == null ? after : last,
                                HISTORIES_PER_QUERY)));
    List<Sides> differing = new ArrayList<>();
    for (long history : histories) {
      TreeEntry before = reader.read(tables -> tables.tree(old).ofHistory(history)).orElse(null);
      TreeEntry later = reader.read(tables -> tables.tree(next).ofHistory(history)).orElse(null);
      if (differ(before, later)
          && differing.add(
              new Sides(
                  history, new FileDiffs.Pair(Changeset.Change.between(before, later), before)))
          && differing.size() > limit) {
        break;
      }
    }
    try (Lease lease = objects.lease()) {
      List<FileDiff> files = new FileDiffs(reader, lease).page(differing, 0, limit, Sides::pair);
      return new Comparison(
          old,
          next,
          files,
          files.size() < differing.size()
              ? Long.valueOf(differing.get(files.size() - 1).history)
              : null);
    }
  }

  /** A merge can give the same content another SID. */
  private static boolean differ(@Nullable TreeEntry one, @Nullable TreeEntry other) {
    return (one == null || other == null)
        ? !Objects.equals(one, other)
        : !(one.path().equals(other.path())
            && one.sha256().equals(other.sha256())
            && one.mode() == other.mode());
  }

  @Override
  public List<Growth> growth(Scope scope) {
    return curves.of(scope);
  }
}
