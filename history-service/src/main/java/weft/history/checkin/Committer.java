package weft.history.checkin;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ChangesetLog;
import weft.history.projects.Part;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.history.projects.StoredRevision;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.FolderScope;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.accounts.Rights;
import weft.protocol.history.Checkin;
import weft.protocol.history.Project;
import weft.protocol.locks.LockTarget;
import weft.protocol.locks.Seal;
import weft.service.database.Database;

/** The steps of a check-in, in the order that makes it atomic and durable. */
@Singleton
final class Committer {
  /** Each try that fails is another branch's check-in that succeeded. */
  private static final int WEAVE_TRIES = 50;

  private final Database database;
  private final ObjectStore objects;
  private final Outcomes outcomes;
  private final Sealing sealing;
  private final ChangesetLog log;

  Committer(
      Database database,
      ObjectStore objects,
      Outcomes outcomes,
      Sealing sealing,
      ChangesetLog log) {
    this.database = database;
    this.objects = objects;
    this.outcomes = outcomes;
    this.sealing = sealing;
    this.log = log;
  }

  private record Prepared(List<Woven> woven, List<LockTarget> targets) {}

  Changeset checkIn(ProjectName project, String user, Rights rights, InputStream body)
      throws IOException {
    try (Lease lease = objects.lease()) {
      Upload upload = Upload.receive(project, user, rights, body, lease);
      try (Outcomes.Turn _ = outcomes.takeTurn(upload.checkin().id())) {
        Optional<Outcomes.Decision> earlier = outcomes.find(upload.checkin().id());
        return earlier.isPresent() ? replay(upload, earlier.get()) : commitOnce(upload, lease);
      }
    }
  }

  /**
   * An earlier try of the same id may have committed meanwhile on another replica, and so be the
   * cause of a refusal.
   */
  private Changeset commitOnce(Upload upload, Lease lease) throws IOException {
    try {
      return commit(upload, lease);
    } catch (ProblemException e) {
      return replay(
          upload,
          outcomes
              .find(upload.checkin().id())
              .filter(Outcomes.Committed.class::isInstance)
              .orElseThrow(() -> e));
    }
  }

  private Changeset replay(Upload upload, Outcomes.Decision decision) {
    return switch (decision) {
      case Outcomes.Aborted _ -> throw aborted(upload);
      case Outcomes.Committed(String fingerprint, long number)
          when fingerprint.equals(upload.fingerprint()) ->
          log.whole(upload.project(), number);
      case Outcomes.Committed _ ->
          throw Problem.Kind.CONFLICT.because(
              "the id " + upload.checkin().id() + " belongs to another check-in",
              "send this one under a new id");
    };
  }

  /**
   * The seal comes last before the commit, so that no lock can change hands between the check and
   * the write.
   */
  private Changeset commit(Upload upload, Lease lease) throws IOException {
    Checkin checkin = upload.checkin();
    Instant time = Instant.now();
    Prepared first = weave(upload, lease, time);
    Seal seal =
        new Seal(
            checkin.id(),
            upload.project(),
            checkin.branchOrTrunk(),
            upload.user(),
            checkin.workspace(),
            first.targets());
    return sealing.under(
        checkin.id(),
        List.of(seal),
        () -> {
          for (int tries = 1; tries <= WEAVE_TRIES; tries++) {
            try {
              return switchPointers(
                  upload, (tries == 1 ? first : weave(upload, lease, time)).woven(), time);
            } catch (PointerMoved _) {
              // Another branch's delta is in the s-file now.
            }
          }
          throw Problem.Kind.UNAVAILABLE.because(
              "these files' histories keep changing", "try again");
        });
  }

  private Prepared weave(Upload upload, Lease lease, Instant time) throws IOException {
    Checkin checkin = upload.checkin();
    Preconditions checked =
        database.read(
            sql -> {
              ProjectTables tables = new ProjectTables(sql, upload.project());
              requireRights(
                  new ProjectTables(sql, upload.project(), upload.rights().readable()), upload);
              return new Preconditions(tables, tables.head(), checkin, upload.rights());
            });
    DeltaWriter weaver = new DeltaWriter(database, upload, lease, time);
    checkin.removed().forEach(weaver::requireRemovable);
    List<Woven> woven = new ArrayList<>();
    for (Checkin.NewContent file : checkin.files()) {
      woven.add(weaver.weave(file, checked.before(file)));
    }
    lease.publish();
    woven.sort(Comparator.comparing(each -> each.file().path()));
    return new Prepared(woven, checked.lockTargets());
  }

  /** A merge that left out other people's files would keep their changes from any later one. */
  private static void requireRights(ProjectTables readable, Upload upload) {
    FolderScope writable = upload.rights().writable();
    Checkin.Merge merge = upload.checkin().merge();
    if (merge != null
        && !writable.coversAll()
        && !(merge.pick() && readable.liesWithin(merge.changeset(), writable))) {
      throw Problem.Kind.FORBIDDEN.because(
          merge.inWords() + " can reach outside the folders that you may change",
          "nothing was committed; give it up, and ask a writer of the whole project to make it");
    }
    for (Checkin.NewContent file : upload.checkin().files()) {
      if (file.origin() != null) {
        readable.entryOf(file.path(), file.origin());
      }
    }
  }

  private Changeset switchPointers(Upload upload, List<Woven> woven, Instant time)
      throws PointerMoved {
    Checkin checkin = upload.checkin();
    return database.write(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, upload.project());
          Project head = tables.lockHead();
          if (!Outcomes.commit(
              sql,
              checkin.id(),
              new Outcomes.Committed(upload.fingerprint(), head.changeset() + 1))) {
            throw aborted(upload);
          }
          Preconditions checked = new Preconditions(tables, head, checkin, upload.rights());
          ProjectWriter writer = new ProjectWriter(sql, upload.project());
          List<Changeset.Change> changes = new ArrayList<>();
          checkin
              .removed()
              .forEach(
                  removal ->
                      changes.add(
                          new Changeset.Change(
                              Changeset.Kind.DELETE, checked.before(removal), null)));
          List<ProjectWriter.NewRevision> made = new ArrayList<>();
          for (Woven each : woven) {
            StoredRevision revision = point(writer, each);
            if (!(each.place() instanceof Woven.Stored)) {
              made.add(new ProjectWriter.NewRevision(revision, head.changeset() + 1, null));
            }
            Checkin.NewContent file = each.file();
            Changeset.Kind ofKnown =
                file.from() == null ? Changeset.Kind.EDIT : Changeset.Kind.MOVE;
            changes.add(
                new Changeset.Change(
                    file.base() == null ? Changeset.Kind.ADD : ofKnown,
                    revision.at(file.path(), file.mode()),
                    file.from()));
          }
          // Two branches can pick one SID in different s-files of a chain.
          if (!writer.addRevisions(made)) {
            throw new PointerMoved();
          }
          Checkin.Merge merge = checkin.merge();
          Changeset.Link link =
              merge == null
                  ? null
                  : new Changeset.Link(
                      merge.pick() ? Changeset.LinkKind.PICK : Changeset.LinkKind.MERGE,
                      merge.branch(),
                      merge.changeset());
          return writer.commit(
              head,
              new Changeset.Heading(
                  checkin.branchOrTrunk(),
                  upload.user(),
                  time,
                  checkin.comment(),
                  link,
                  null,
                  checkin.mrs()),
              changes,
              checkin.id());
        });
  }

  private static StoredRevision point(ProjectWriter writer, Woven woven) throws PointerMoved {
    StoredRevision revision = woven.revision();
    Part part =
        woven.place() instanceof Woven.NewHistory
            ? new Part(
                writer.newHistories(1), 1, revision.part().origin(), revision.part().object())
            : revision.part();
    boolean pointed =
        switch (woven.place()) {
          case Woven.Stored _ -> true;
          case Woven.NewHistory _, Woven.NewPart _ -> writer.addParts(List.of(part));
          case Woven.Replaces(Part old) -> writer.swap(old, part.object());
        };
    if (!pointed) {
      throw new PointerMoved();
    }
    return new StoredRevision(
        part,
        revision.sid(),
        revision.sha256(),
        revision.size(),
        revision.text(),
        revision.rangeList());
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
