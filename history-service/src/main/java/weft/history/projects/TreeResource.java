package weft.history.projects;

import jakarta.ws.rs.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.history.Folder;
import weft.protocol.history.Position;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeChanges;
import weft.protocol.history.TreeLookup;
import weft.protocol.routes.TreesApi;
import weft.service.http.Parameters;
import weft.service.http.RequestMemory;

/** The routes that list a branch's files. */
@Path("/")
public class TreeResource implements TreesApi {
  private static final int MEMORY_PER_ENTRY = 400;
  private static final int CHANGED_PER_PAGE = 10_000;

  private final ProjectReaders readers;

  TreeResource(ProjectReaders readers) {
    this.readers = readers;
  }

  @Override
  public Tree tree(
      ProjectName project,
      @Nullable String at,
      @Nullable ProjectPath after,
      int limit,
      @Nullable ProjectPath path) {
    if (limit < 1 || limit > Limits.TREE_PAGE) {
      throw Problem.Kind.INVALID.because("limit must be from 1 to " + Limits.TREE_PAGE);
    }
    Position position = reading(project, at, (found, _) -> found);
    List<TreeEntry> entries = new ArrayList<>();
    for (boolean more = true; more && entries.size() <= limit; ) {
      ProjectPath last = entries.isEmpty() ? after : entries.getLast().path();
      int wanted = Math.min(Limits.PAGE, limit + 1 - entries.size());
      List<TreeEntry> some =
          readers.of(project).read(tables -> tables.tree(position).page(path, last, wanted));
      entries.addAll(some);
      more = some.size() == wanted;
      RequestMemory.keep(
          some.stream()
              .mapToLong(entry -> MEMORY_PER_ENTRY + 2L * entry.path().value().length())
              .sum());
    }
    return new Tree(
        position, entries.subList(0, Math.min(limit, entries.size())), entries.size() > limit);
  }

  @Override
  public TreeChanges treeChanges(
      ProjectName project, @Nullable String at, long since, @Nullable ProjectPath after) {
    Position position =
        readers
            .of(project)
            .read(
                tables -> {
                  Positions positions = tables.positions();
                  Position found = positions.resolve(at).requireChangeset();
                  positions.pinned(found.branch(), since);
                  return found;
                });
    if (since == position.changeset()) {
      return new TreeChanges(position, List.of(), List.of(), null);
    }
    RequestMemory.use(RequestMemory.SLOW_QUERY);
    return readers
        .of(project)
        .read(
            tables -> {
              BranchTree tree = tables.tree(position);
              List<ProjectPath> paths = tree.touchedSince(since, after, CHANGED_PER_PAGE);
              Map<ProjectPath, TreeEntry> found = tree.lookUp(paths);
              return new TreeChanges(
                  position,
                  paths.stream().filter(found::containsKey).map(found::get).toList(),
                  paths.stream().filter(path -> !found.containsKey(path)).toList(),
                  paths.size() == CHANGED_PER_PAGE ? paths.getLast() : null);
            });
  }

  @Override
  public Tree lookUp(ProjectName project, TreeLookup lookup) {
    return reading(
        project,
        lookup.at(),
        (position, tree) ->
            new Tree(position, List.copyOf(tree.lookUp(lookup.paths()).values()), false));
  }

  @Override
  public Folder folder(
      ProjectName project,
      @Nullable String at,
      @Nullable ProjectPath path,
      @Nullable String after,
      int limit) {
    Folder folder =
        reading(
            project,
            at,
            (position, tree) -> tree.folder(position, path, after, Parameters.pageSize(limit)));
    if (path != null && after == null && folder.folders().isEmpty() && folder.files().isEmpty()) {
      throw Problem.Kind.NOT_FOUND.because(
          path + " is not a folder of " + project + " at " + folder.position().pinned(),
          "check the path");
    }
    return folder;
  }

  private <T> T reading(
      ProjectName project, @Nullable String at, BiFunction<Position, BranchTree, T> query) {
    return readers
        .of(project)
        .read(
            tables -> {
              Position position = tables.positions().resolve(at);
              return query.apply(position, tables.tree(position));
            });
  }
}
