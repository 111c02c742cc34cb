package weft.history.revisions;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import org.jspecify.annotations.Nullable;
import weft.files.SavedText;
import weft.history.objects.Lease;
import weft.history.projects.ChangesetLog;
import weft.history.projects.Contents;
import weft.history.projects.ProjectReader;
import weft.history.projects.ProjectTables;
import weft.history.projects.StoredRevision;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.history.Revision;
import weft.sccs.SFile;
import weft.sccs.format.Delta;
import weft.service.http.RequestMemory;

/** All of one history's revisions, with where each came from. */
public final class RevisionGraph {
  private static final int MEMORY_PER_REVISION = 600;

  private final Map<Sid, StoredRevision> stored = new HashMap<>();
  private final SequencedMap<Sid, Revision> revisions = new LinkedHashMap<>();
  private final Map<Integer, SFile> parts = new HashMap<>();
  private final Map<Integer, Map<Integer, Sid>> sidsBySerial = new HashMap<>();

  private final boolean whole;

  public RevisionGraph(ProjectReader reader, long history, Lease lease) {
    ProjectName project = reader.project();
    ChangesetLog log = reader.log();
    List<ProjectTables.Made> all = reader.read(tables -> tables.revisions(history));
    whole =
        reader.readable().coversAll()
            || all.size()
                == reader
                    .database()
                    .read(sql -> new ProjectTables(sql, project).revisions(history))
                    .size();
    all.forEach(made -> stored.put(made.revision().sid(), made.revision()));
    BiFunction<RefName, Long, Optional<Sid>> sidAt =
        (branch, number) ->
            reader
                .read(tables -> tables.tree(branch, number).ofHistory(history))
                .map(TreeEntry::sid);
    Map<Long, Changeset> changesets = new HashMap<>();
    all.stream()
        .map(ProjectTables.Made::changeset)
        .gather(Gatherers.windowFixed(100))
        .forEach(
            numbers ->
                log.headings(project, numbers)
                    .forEach(
                        (number, changeset) -> {
                          RequestMemory.keep(2L * changeset.comment().length());
                          changesets.put(number, changeset);
                        }));
    for (ProjectTables.Made made : all) {
      StoredRevision revision = made.revision();
      Changeset changeset = requireNonNull(changesets.get(made.changeset()));
      RequestMemory.keep(MEMORY_PER_REVISION);
      Optional<Delta> delta =
          parts
              .computeIfAbsent(revision.part().number(), _ -> header(revision, lease))
              .revision(revision.sid());
      // The first delta of a later s-file has its parent in an earlier one.
      Sid parent =
          delta
              .flatMap(known -> predecessor(revision, known))
              .or(
                  () ->
                      revision.part().number() == 1
                          ? Optional.empty()
                          : sidAt.apply(made.branch(), made.changeset() - 1))
              .orElse(null);
      Sid merged =
          Optional.ofNullable(changeset.link())
              .filter(link -> link.kind() == Changeset.LinkKind.MERGE)
              .flatMap(link -> sidAt.apply(link.name(), link.changeset()))
              .filter(sid -> !leadsTo(sid, parent))
              .orElse(null);
      List<String> mrs =
          delta.stream()
              .flatMap(known -> known.mrs().stream())
              .filter(
                  mr ->
                      !mr.isBlank()
                          && (reader.readable().coversAll() || !changeset.comment().isEmpty()))
              .map(mr -> SavedText.ofStored(mr.getBytes(ISO_8859_1)))
              .toList();
      Sid sid = revision.sid();
      revisions.put(
          sid,
          new Revision(
              history,
              sid,
              parent,
              merged,
              revision.part().number(),
              made.changeset(),
              made.branch(),
              changeset.author(),
              made.time(),
              changeset.latestComment(),
              mrs,
              revision.sha256(),
              revision.size(),
              List.of()));
    }
  }

  public List<Revision> newestFirst() {
    return List.copyOf(revisions.sequencedValues().reversed());
  }

  /** False if the file was once outside the reader's folders. */
  boolean isWhole() {
    return whole;
  }

  Optional<Revision> find(Sid sid) {
    return Optional.ofNullable(revisions.get(sid));
  }

  StoredRevision stored(Sid sid) {
    return requireNonNull(stored.get(sid));
  }

  SFile sFileOf(Sid sid) {
    return requireNonNull(parts.get(stored(sid).part().number()));
  }

  /** Those of all parts stay in memory. */
  private static SFile header(StoredRevision revision, Lease lease) {
    SFile file = Contents.header(revision, lease);
    RequestMemory.keep(
        file.deltas().stream()
            .mapToLong(delta -> MEMORY_PER_REVISION + 2L * delta.comment().length())
            .sum());
    return file;
  }

  private Optional<Sid> predecessor(StoredRevision revision, Delta delta) {
    Map<Integer, Sid> sids =
        sidsBySerial.computeIfAbsent(
            revision.part().number(),
            part ->
                requireNonNull(parts.get(part)).revisions().stream()
                    .collect(Collectors.toMap(Delta::serial, Delta::sid, (_, later) -> later)));
    return Optional.ofNullable(sids.get(delta.predecessor())).filter(revisions::containsKey);
  }

  /** A merge that brought nothing new to this file is no edge of its graph. */
  private boolean leadsTo(Sid ancestor, @Nullable Sid sid) {
    for (Revision at = revisions.get(sid); at != null; at = revisions.get(at.parent())) {
      if (at.sid().equals(ancestor) || ancestor.equals(at.merged())) {
        return true;
      }
    }
    return false;
  }
}
