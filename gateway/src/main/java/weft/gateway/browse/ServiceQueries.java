package weft.gateway.browse;

import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import weft.client.ArchiveClient;
import weft.client.Endpoint;
import weft.client.HistoryClient;
import weft.client.LockClient;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.KeptArchive;
import weft.protocol.history.Dates;
import weft.protocol.history.Ref;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeLookup;
import weft.protocol.history.TypedPoints;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockTarget;
import weft.protocol.locks.LockedFiles;
import weft.service.Peers;
import weft.service.http.RequestMemory;
import weft.service.http.Spool;

/** What the pages ask of the services, each in the name of its viewer. */
@Singleton
final class ServiceQueries {
  static final int ROWS = 50;

  /** As objects, and as the page that shows them. */
  private static final int MEMORY_PER_BYTE = 8;

  private static final Duration FOR_EXTRAS = Duration.ofSeconds(3);

  private final Endpoint history;
  private final Endpoint locks;
  private final Endpoint archive;

  ServiceQueries(Peers peers) {
    history = peers.history().endpoint().beforeParsing(ServiceQueries::awaitMemory);
    locks = peers.locks().endpoint().beforeParsing(ServiceQueries::awaitMemory);
    archive = peers.archive().endpoint().beforeParsing(ServiceQueries::awaitMemory);
  }

  HistoryClient history(PageLocation place) {
    return new HistoryClient(place.viewer().calling(history, place.project()));
  }

  LockClient locks(PageLocation place) {
    return new LockClient(place.viewer().calling(locks, place.project()));
  }

  ArchiveClient archive(PageLocation place) {
    return new ArchiveClient(place.viewer().calling(archive, place.project()));
  }

  /**
   * Reads the request's {@code at} as the command line would. A date is in the parameter {@code
   * zone}, on the branch {@code on}. With {@code history}, the path is that file's name there.
   */
  PageLocation locate(
      RoutingContext context, ProjectName project, String view, @Nullable ProjectPath path) {
    PageLocation whole = PageLocation.of(context, project, view, path);
    String at = point(context, "at");
    String followed = requireNonNullElse(context.request().getParam("history"), "");
    if (!followed.matches("[1-9][0-9]{0,17}")) {
      return new PageLocation(
          whole.viewer(), project, view, at, path, history(whole).position(project, at), 0);
    }
    Tree found = history(whole).fileOf(project, at, Long.parseLong(followed));
    PageLocation place =
        new PageLocation(whole.viewer(), project, view, at, path, found.position(), 0);
    return place.showing(
        found.entries().stream()
            .findFirst()
            .orElseThrow(
                () ->
                    Problem.Kind.NOT_FOUND.because(
                        place.atName() + " does not have " + path + ", under any name",
                        "it was added later, or had been deleted")));
  }

  static @Nullable String point(RoutingContext context, String parameter) {
    UnaryOperator<String> given =
        name -> requireNonNullElse(context.request().getParam(name), "").strip();
    return given.apply(parameter).isEmpty()
        ? null
        : TypedPoints.end(
            given.apply(parameter),
            given.apply("on").isEmpty() ? RefName.TRUNK : new RefName(given.apply("on")),
            () ->
                given.apply("zone").isEmpty()
                    ? ZoneOffset.UTC
                    : Dates.zoneNamed(given.apply("zone")));
  }

  Optional<TreeEntry> entry(PageLocation place) {
    return history(place)
        .lookUp(place.project(), new TreeLookup(place.pinned(), List.of(place.file())))
        .entries()
        .stream()
        .findFirst();
  }

  TreeEntry requireEntry(PageLocation place) {
    return entry(place)
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "there is no file " + place.path() + " at " + place.atName(),
                    "it may have been moved or deleted; search the changelog for its name"));
  }

  /** The caller closes it. */
  InputStream content(PageLocation place, ProjectPath path, @Nullable Sid sid) {
    return history(place)
        .withTimeout(Duration.ofMinutes(30))
        .content(place.project(), path, place.pinned(), sid)
        .stream();
  }

  @Nullable Changeset latest(PageLocation place) {
    return history(place).latest(place.project(), place.pinned(), place.path()).stream()
        .findFirst()
        .orElse(null);
  }

  /** For the picker. */
  List<Ref> newestRefs(PageLocation place) {
    return history(place).refs(place.project(), null, ROWS);
  }

  List<Lock> locksOn(PageLocation place, List<TreeEntry> files) {
    return files.isEmpty()
        ? List.of()
        : locks(place)
            .withTimeout(FOR_EXTRAS)
            .locksOn(
                place.project(),
                place.branch(),
                new LockedFiles(
                    files.stream()
                        .map(
                            file ->
                                new LockTarget(file.path(), file.history(), Lock.Reach.EXCLUSIVE))
                        .toList()));
  }

  /** For a part of a page that the rest can do without. Null while its service is down. */
  static <T> @Nullable T ifAvailable(Supplier<T> question) {
    try {
      return question.get();
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.UNAVAILABLE)) {
        return null;
      }
      throw e;
    }
  }

  @Nullable List<KeptArchive> copies(PageLocation place, long changeset) {
    return ifAvailable(
        () ->
            KeptArchive.holding(
                archive(place).withTimeout(FOR_EXTRAS).copies(place.project(), KeptArchive.SHOWN),
                changeset));
  }

  /** Lock-service does not know which projects exist. */
  void requireProject(PageLocation place) {
    history(place).project(place.project());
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
