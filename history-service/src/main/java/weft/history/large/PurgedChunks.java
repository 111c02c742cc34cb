package weft.history.large;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import weft.chunks.Frame;
import weft.chunks.PackIndex;
import weft.chunks.Range;
import weft.chunks.RangeList;
import weft.history.objects.Lease;
import weft.history.projects.Contents;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.service.database.Database;

/**
 * Takes the chunks of purged contents out of a project. Each other content that needs one of their
 * packs, if only as a base, is stored anew first. It can be interrupted and repeated.
 */
public record PurgedChunks(Database database, ProjectName project, Lease lease) {
  private static final String PURGED =
      """
      select sha256 from large_content l where project = ?
      and sha256 in (select first_sha256 from revision where project = ? and purged is not null)
      and not exists (select 1 from revision r where r.project = l.project and r.sha256 = l.sha256 and r.is_large)
      and not exists (select 1 from stash_file f where f.project = l.project and f.large = l.sha256)""";

  /** Returns false if a check-in has come to need one of the packs meanwhile. */
  public boolean remove() throws IOException {
    Set<String> purged = texts(PURGED, project, project);
    Set<String> doomed = new HashSet<>();
    for (String pack : packsOf(purged)) {
      if (hasUnusedChunk(pack, usersOf(Set.of(pack), purged))) {
        doomed.add(pack);
      }
    }
    Set<String> users = usersOf(doomed, purged);
    Set<String> bases = Set.copyOf(doomed);
    for (String pack : packsOf(users)) {
      if (!Collections.disjoint(index(pack).basePacks(), bases)) {
        doomed.add(pack);
      }
    }
    doomed.forEach(new ChunkTables(database, project)::forgetChunksOf);
    for (String content : users) {
      Path file = lease.newScratchFile();
      try (InputStream in = lease.openLarge(content, listOf(content))) {
        Files.copy(in, file);
      }
      new LargeStore(database, project, lease).add(file, content, null);
      Files.delete(file);
    }
    return database.write(
        sql -> {
          new ProjectTables(sql, project).lockHead();
          if (!texts(PURGED, project, project).equals(purged)
              || !usersOf(doomed, purged).isEmpty()) {
            return false;
          }
          for (String content : purged) {
            sql.execute(
                "delete from large_content where project = ? and sha256 = ?", project, content);
            sql.execute(
                "delete from large_pack where project = ? and content = ?", project, content);
          }
          doomed.forEach(
              pack ->
                  sql.execute("delete from pack where project = ? and sha256 = ?", project, pack));
          return true;
        });
  }

  private boolean hasUnusedChunk(String pack, Set<String> users) throws IOException {
    Set<Frame> unused = new HashSet<>(index(pack).frames());
    for (String content : users) {
      try (RangeList list = lease.openRangeList(listOf(content))) {
        for (Range range; !unused.isEmpty() && (range = list.next()) != null; ) {
          if (range.pack().equals(pack)) {
            unused.removeIf(range::holds);
          }
        }
      }
    }
    return !unused.isEmpty();
  }

  private PackIndex index(String pack) throws IOException {
    return new ChunkTables(database, project).packs(lease).index(pack);
  }

  private String listOf(String content) {
    return new Contents(database).rangeListOf(project, content).orElseThrow();
  }

  private Set<String> packsOf(Set<String> contents) {
    return contents.stream()
        .flatMap(
            content ->
                texts(
                    "select pack from large_pack where project = ? and content = ?",
                    project,
                    content)
                    .stream())
        .collect(Collectors.toSet());
  }

  private Set<String> usersOf(Set<String> packs, Set<String> apartFrom) {
    return packs.stream()
        .flatMap(
            pack ->
                texts(
                    "select content from large_pack where project = ? and pack = ?", project, pack)
                    .stream())
        .filter(content -> !apartFrom.contains(content))
        .collect(Collectors.toSet());
  }

  private Set<String> texts(String query, Object... values) {
    return database.read(sql -> sql.select(query, values).mapTo(String.class).set());
  }
}
