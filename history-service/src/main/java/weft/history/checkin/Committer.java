package weft.history.checkin;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ChangesetLog;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.history.Changeset;
import weft.protocol.history.Checkin;
import weft.protocol.history.Project;
import weft.protocol.locks.Seal;
import weft.sccs.tree.LoggedChangeset;
import weft.service.database.Database;

/** The steps of a check-in, in the order that makes it atomic and durable. */
@Singleton
final class Committer {
  private static final int WEAVE_TRIES = 10;

  private final Database database;
  private final ObjectStore objects;
  private final Outcomes outcomes;
  private final Sealer sealer;
  private final ChangesetLog log;

  Committer(
      Database database, ObjectStore objects, Outcomes outcomes, Sealer sealer, ChangesetLog log) {
    this.database = database;
    this.objects = objects;
    this.outcomes = outcomes;
    this.sealer = sealer;
    this.log = log;
  }

  Changeset checkIn(ProjectName project, String user, InputStream body) throws IOException {
    try (Lease lease = objects.lease()) {
      Upload upload = Upload.receive(project, user, body, lease);
      try (Outcomes.Turn _ = outcomes.takeTurn(upload.checkin().id())) {
        Optional<Outcomes.Decision> earlier = outcomes.find(upload.checkin().id());
        return earlier.isPresent() ? replay(upload, earlier.get()) : commit(upload, lease);
      }
    }
  }

  private Changeset replay(Upload upload, Outcomes.Decision decision) {
    return switch (decision) {
      case Outcomes.Aborted _ -> throw aborted(upload);
      case Outcomes.Committed(String fingerprint, long number)
          when fingerprint.equals(upload.fingerprint()) ->
          log.one(upload.project(), number);
      case Outcomes.Committed _ ->
          throw Problem.Kind.CONFLICT.because(
              "the id " + upload.checkin().id() + " belongs to another check-in",
              "send this one under a new id");
    };
  }

  private Changeset commit(Upload upload, Lease lease) throws IOException {
    Instant time = Instant.now();
    List<Woven> woven = weave(upload, lease, time);
    try {
      seal(upload);
      for (int tries = 1; ; tries++) {
        try {
          return ChangesetLog.published(switchPointers(upload, woven, time));
        } catch (PointerMoved e) {
          if (tries == WEAVE_TRIES) {
            throw Problem.Kind.UNAVAILABLE.because(
                "these files' histories keep changing", "try again");
          }
          woven = weave(upload, lease, time);
        }
      }
    } catch (IOException | RuntimeException e) {
      // Only a refused seal is known to have left none behind.
      if (!(e instanceof ProblemException refusal && refusal.is(Problem.Kind.LOCKED))) {
        outcomes.abort(upload.checkin().id());
      }
      throw e;
    }
  }

  private List<Woven> weave(Upload upload, Lease lease, Instant time) throws IOException {
    List<Checkin.NewContent> files = upload.checkin().files();
    Map<ProjectPath, Weaver.Base> bases = new HashMap<>();
    database.read(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, upload.project());
          Preconditions.require(tables, files);
          for (Checkin.NewContent file : files) {
            if (file.base() != null) {
              bases.put(file.path(), Weaver.Base.find(tables, file.base()));
            }
          }
          return bases;
        });
    Weaver weaver = new Weaver(upload, lease, time);
    List<Woven> woven = new ArrayList<>();
    for (Checkin.NewContent file : files) {
      woven.add(weaver.weave(file, bases.get(file.path())));
    }
    lease.publish();
    woven.sort(Comparator.comparing(each -> each.file().path()));
    return woven;
  }

  /** Last before the commit, so that no lock can change hands between the check and the write. */
  private void seal(Upload upload) {
    Checkin checkin = upload.checkin();
    sealer.seal(
        new Seal(
            checkin.id(),
            upload.project(),
            upload.user(),
            checkin.workspace(),
            checkin.files().stream().map(Checkin.NewContent::path).toList()));
  }

  private LoggedChangeset switchPointers(Upload upload, List<Woven> woven, Instant time)
      throws PointerMoved {
    return database.write(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, upload.project());
          Project head = tables.lockHead();
          long number = head.changeset() + 1;
          if (!Outcomes.commit(
              sql, upload.checkin().id(), new Outcomes.Committed(upload.fingerprint(), number))) {
            throw aborted(upload);
          }
          Preconditions.require(tables, upload.checkin().files());
          ProjectWriter writer = new ProjectWriter(sql, upload.project());
          Map<LoggedChangeset.Change, Integer> parts = new LinkedHashMap<>();
          for (Woven each : woven) {
            Part part = point(writer, each);
            Checkin.NewContent file = each.file();
            var kind = file.base() == null ? LoggedChangeset.Kind.ADD : LoggedChangeset.Kind.EDIT;
            parts.put(
                new LoggedChangeset.Change(
                    kind,
                    file.path().value(),
                    part.history(),
                    each.sid(),
                    file.executable(),
                    file.sha256(),
                    each.size()),
                part.number());
          }
          LoggedChangeset changeset =
              LoggedChangeset.after(
                  head.digest(),
                  number,
                  LoggedChangeset.TRUNK,
                  upload.user(),
                  time,
                  upload.checkin().comment(),
                  List.copyOf(parts.keySet()));
          writer.append(
              List.of(changeset),
              change -> requireNonNull(parts.get(change)),
              upload.checkin().id());
          return changeset;
        });
  }

  private static Part point(ProjectWriter writer, Woven woven) throws PointerMoved {
    Part part =
        switch (woven.place()) {
          case Woven.NewHistory _ ->
              new Part(writer.newHistory(), 1, woven.file().path(), woven.sFile());
          case Woven.NewPart(Part added) -> added;
          case Woven.Replaces(Part old) -> old;
        };
    if (!(woven.place() instanceof Woven.Replaces
        ? writer.swap(part, woven.sFile())
        : writer.addPart(part))) {
      throw new PointerMoved();
    }
    return part;
  }

  private static ProblemException aborted(Upload upload) {
    return Problem.Kind.ABORTED.because(
        "check-in " + upload.checkin().id() + " was aborted, and nothing of it was committed",
        "send it again under a new id");
  }

  /** An s-file changed after it was read; this rolls the transaction back. */
  private static final class PointerMoved extends Exception {
    private static final long serialVersionUID = 1;
  }
}
