package weft.gateway.browse;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import weft.client.ArchiveClient;
import weft.client.HistoryClient;
import weft.client.LockClient;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Payload;
import weft.protocol.ProblemException;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Blame;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Folder;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.history.Revision;
import weft.protocol.history.TreeLookup;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.service.Peers;
import weft.service.http.RequestMemory;
import weft.service.http.Spool;

/** What the pages ask of the services. */
@Singleton
final class ServiceQueries {
  private static final int ROWS = 50;

  /** As objects, and as the page that shows them. */
  private static final int MEMORY_PER_BYTE = 8;

  private final HistoryClient history;
  private final LockClient locks;
  private final ArchiveClient archive;

  ServiceQueries(Peers peers) {
    history =
        new HistoryClient(peers.history().endpoint().beforeParsing(ServiceQueries::awaitMemory));
    locks = new LockClient(peers.locks().endpoint().beforeParsing(ServiceQueries::awaitMemory));
    archive =
        new ArchiveClient(peers.archive().endpoint().beforeParsing(ServiceQueries::awaitMemory));
  }

  List<Project> projects() {
    return history.allProjects();
  }

  Folder folder(PageLocation place, @Nullable String after, int limit) {
    return history(place).folder(place.project(), place.at(), place.path(), after, limit);
  }

  Optional<TreeEntry> entry(PageLocation place) {
    return history(place)
        .lookUp(place.project(), new TreeLookup(place.at(), List.of(place.file())))
        .entries()
        .stream()
        .findFirst();
  }

  /** The caller closes it. */
  InputStream content(PageLocation place, ProjectPath path, @Nullable Sid sid) {
    return history(place)
        .withTimeout(Duration.ofMinutes(30))
        .content(place.project(), path, place.at(), sid)
        .stream();
  }

  Blame blame(PageLocation place, @Nullable Sid sid) {
    return history(place).blame(place.project(), place.file(), place.at(), sid);
  }

  @Nullable Changeset latest(PageLocation place) {
    return history(place)
        .changesets(place.project(), null, null, 1, place.path(), place.atName(), null, null, null)
        .stream()
        .findFirst()
        .orElse(null);
  }

  Changeset changeset(PageLocation place, long number) {
    return history(place).changeset(place.project(), number);
  }

  List<FileDiff> diffs(PageLocation place, long number, int skip) {
    return history(place).diff(place.project(), number, skip, ROWS);
  }

  ListPage<Changeset> changesets(PageLocation place, @Nullable Long before) {
    return slice(
        (from, limit) ->
            history(place)
                .changesets(
                    place.project(),
                    null,
                    from,
                    limit,
                    place.path(),
                    place.atName(),
                    null,
                    null,
                    null),
        before,
        ROWS,
        Changeset::number,
        last -> place.link("history", "path", place.path(), "at", place.at(), "before", last));
  }

  ListPage<Revision> revisions(PageLocation place, @Nullable Long before) {
    return slice(
        (from, limit) ->
            history(place).revisions(place.project(), place.file(), place.at(), from, limit),
        before,
        4 * ROWS,
        Revision::changeset,
        last -> place.link("graph", "path", place.path(), "at", place.at(), "before", last));
  }

  ListPage<Ref> refs(PageLocation place, @Nullable Long before) {
    return slice(
        (from, limit) -> history(place).refs(place.project(), from, limit),
        before,
        ROWS,
        Ref::number,
        last -> place.link("refs", "before", last));
  }

  ListPage<Lock> locks(PageLocation place, @Nullable Long after) {
    requireProject(place);
    return slice(
        (from, limit) -> locks(place).locks(place.project(), from, limit),
        after,
        4 * ROWS,
        Lock::number,
        last -> place.link("locks", "after", last));
  }

  ListPage<EndedLock> endedLocks(PageLocation place, @Nullable Long before) {
    requireProject(place);
    return slice(
        (from, limit) ->
            locks(place).endedLocks(place.project(), place.path(), null, null, from, limit),
        before,
        ROWS,
        EndedLock::number,
        last -> place.link("record", "path", place.path(), "before", last));
  }

  ListPage<ChangelogEntry> changelog(
      PageLocation place, @Nullable String search, @Nullable Long before) {
    return slice(
        (from, limit) -> archive(place).changelogEntries(place.project(), search, from, limit),
        before,
        ROWS,
        ChangelogEntry::changeset,
        last -> place.link("changelog", "q", search, "before", last));
  }

  /** Lock-service does not know which projects exist. */
  private void requireProject(PageLocation place) {
    history(place).project(place.project());
  }

  HistoryClient history(PageLocation place) {
    return new HistoryClient(place.viewer().calling(history.endpoint(), place.project()));
  }

  LockClient locks(PageLocation place) {
    return new LockClient(place.viewer().calling(locks.endpoint(), place.project()));
  }

  ArchiveClient archive(PageLocation place) {
    return new ArchiveClient(place.viewer().calling(archive.endpoint(), place.project()));
  }

  private interface Pages<T> {
    List<T> from(@Nullable Long key, int limit);
  }

  /** A page can end early, so only asking for more tells whether there is any. */
  private static <T> ListPage<T> slice(
      Pages<T> pages,
      @Nullable Long start,
      int rows,
      ToLongFunction<T> key,
      LongFunction<String> next) {
    List<T> items = pages.from(start, rows);
    if (items.isEmpty()) {
      return new ListPage<>(items, "");
    }
    long last = key.applyAsLong(items.getLast());
    return new ListPage<>(items, pages.from(last, 1).isEmpty() ? "" : next.apply(last));
  }

  /** An answer is parsed only once there is memory for it. */
  private static Payload awaitMemory(Payload reply) {
    Spool answer = Spool.of(reply);
    try {
      try {
        RequestMemory.keep(MEMORY_PER_BYTE * answer.size());
      } catch (ProblemException e) {
        answer.close();
        throw e;
      }
      return Payload.of(answer.read());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
