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
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.HttpApi;
import weft.protocol.Json;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Blame;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Folder;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.history.Revision;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeLookup;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.service.Peers;
import weft.service.http.RequestMemory;
import weft.service.http.Spool;

/** What the pages ask of the services. */
@Singleton
final class Sources {
  private static final int ROWS = 50;

  /** As objects, and as the page that shows them. */
  private static final int MEMORY_PER_BYTE = 8;

  private final Service history;
  private final Service locks;
  private final Service archive;

  /** Parses an answer only once there is memory for it. */
  private record Service(HttpApi api) {
    <T> T get(String route, Class<T> type) {
      return parse(route, in -> Json.read(in, type));
    }

    <T> List<T> list(String route, Class<T> type) {
      return parse(route, in -> Json.readList(in, type));
    }

    private <T> T parse(String route, Parser<T> parser) {
      try (Spool answer = Spool.of(api.open(route))) {
        RequestMemory.keep(MEMORY_PER_BYTE * answer.size());
        return parser.read(answer.read());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private interface Parser<T> {
    T read(InputStream in) throws IOException;
  }

  Sources(Peers peers) {
    history = new Service(peers.history());
    locks = new Service(peers.locks());
    archive = new Service(peers.archive());
  }

  List<Project> projects() {
    return history.list("/api/v1/projects", Project.class);
  }

  Folder folder(Place place, @Nullable String after, int limit) {
    return history.get(
        route(
            place,
            "folder",
            "at",
            place.at(),
            "path",
            place.path(),
            "after",
            after,
            "limit",
            limit),
        Folder.class);
  }

  Optional<TreeEntry> entry(Place place) {
    return history
        .api
        .post(
            route(place, "tree/lookup"),
            new TreeLookup(place.at(), List.of(place.file())),
            Tree.class)
        .entries()
        .stream()
        .findFirst();
  }

  /** The caller closes it. */
  InputStream content(Place place, ProjectPath path, @Nullable Sid sid) {
    return history
        .api
        .withTimeout(Duration.ofMinutes(30))
        .open(route(place, "content", "path", path, "at", place.at(), "sid", sid))
        .body();
  }

  Blame blame(Place place, @Nullable Sid sid) {
    return history.get(
        route(place, "blame", "path", place.file(), "at", place.at(), "sid", sid), Blame.class);
  }

  @Nullable Changeset latest(Place place) {
    return history
        .list(
            route(place, "changesets", "path", place.path(), "at", place.atName(), "limit", 1),
            Changeset.class)
        .stream()
        .findFirst()
        .orElse(null);
  }

  Changeset changeset(Place place, long number) {
    return history.get(route(place, "changesets/" + number), Changeset.class);
  }

  List<FileDiff> diffs(Place place, long number, int skip) {
    return history.list(
        route(place, "changesets/" + number + "/diff", "skip", skip, "limit", ROWS),
        FileDiff.class);
  }

  Slice<Changeset> changesets(Place place, @Nullable Long before) {
    return slice(
        (from, limit) ->
            history.list(
                route(
                    place,
                    "changesets",
                    "path",
                    place.path(),
                    "at",
                    place.atName(),
                    "before",
                    from,
                    "limit",
                    limit),
                Changeset.class),
        before,
        ROWS,
        Changeset::number,
        last -> place.link("history", "path", place.path(), "at", place.at(), "before", last));
  }

  Slice<Revision> revisions(Place place, @Nullable Long before) {
    return slice(
        (from, limit) ->
            history.list(
                route(
                    place,
                    "revisions",
                    "path",
                    place.file(),
                    "at",
                    place.at(),
                    "before",
                    from,
                    "limit",
                    limit),
                Revision.class),
        before,
        4 * ROWS,
        Revision::changeset,
        last -> place.link("graph", "path", place.path(), "at", place.at(), "before", last));
  }

  Slice<Ref> refs(Place place, @Nullable Long before) {
    return slice(
        (from, limit) ->
            history.list(route(place, "refs", "before", from, "limit", limit), Ref.class),
        before,
        ROWS,
        Ref::number,
        last -> place.link("refs", "before", last));
  }

  Slice<Lock> locks(Place place, @Nullable Long after) {
    requireProject(place);
    return slice(
        (from, limit) ->
            locks.list(route(place, "locks", "after", from, "limit", limit), Lock.class),
        after,
        4 * ROWS,
        Lock::number,
        last -> place.link("locks", "after", last));
  }

  Slice<EndedLock> endedLocks(Place place, @Nullable Long before) {
    requireProject(place);
    return slice(
        (from, limit) ->
            locks.list(
                route(place, "locks/record", "path", place.path(), "before", from, "limit", limit),
                EndedLock.class),
        before,
        ROWS,
        EndedLock::number,
        last -> place.link("record", "path", place.path(), "before", last));
  }

  Slice<ChangelogEntry> changelog(Place place, @Nullable String search, @Nullable Long before) {
    return slice(
        (from, limit) ->
            archive.list(
                route(place, "changelog/entries", "q", search, "before", from, "limit", limit),
                ChangelogEntry.class),
        before,
        ROWS,
        ChangelogEntry::changeset,
        last -> place.link("changelog", "q", search, "before", last));
  }

  /** Lock-service does not know which projects exist. */
  private void requireProject(Place place) {
    history.get("/api/v1/projects/" + place.project(), Project.class);
  }

  private interface Pages<T> {
    List<T> from(@Nullable Long key, int limit);
  }

  /** A page can end early, so only asking for more tells whether there is any. */
  private static <T> Slice<T> slice(
      Pages<T> pages,
      @Nullable Long start,
      int rows,
      ToLongFunction<T> key,
      LongFunction<String> next) {
    List<T> items = pages.from(start, rows);
    if (items.isEmpty()) {
      return new Slice<>(items, "");
    }
    long last = key.applyAsLong(items.getLast());
    return new Slice<>(items, pages.from(last, 1).isEmpty() ? "" : next.apply(last));
  }

  private static String route(Place place, String resource, @Nullable Object... query) {
    return Address.of("/api/v1/projects/" + place.project() + "/" + resource, query);
  }
}
