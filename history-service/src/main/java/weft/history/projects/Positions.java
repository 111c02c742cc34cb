package weft.history.projects;

import static java.util.Objects.requireNonNull;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.service.database.Database;

/** Finds what a branch, tag, number or date names, in a project as of one head. */
public final class Positions {
  private static final String REFS =
      "select r.name, r.closed, c.* from ref r cross join changeset c where c.project = r.project and c.number = r.number and r.project = ? and ";

  private final Handle sql;
  private final Project head;

  Positions(Handle sql, Project head) {
    this.sql = sql;
    this.head = head;
  }

  /** See {@link Position} for the spellings. */
  public Position resolve(@Nullable String at) {
    if (at == null) {
      return tip(RefName.TRUNK);
    }
    Optional<SourceRevisions.Found> imported =
        meansSourceRevision(at) ? new SourceRevisions(sql, head).find(at) : Optional.empty();
    if (imported.isPresent()) {
      return pinned(imported.get().branch(), imported.get().changeset());
    }
    if (isNumber(at)) {
      long number = Long.parseLong(at);
      return pinned(new RefName(column("branch", number)), number);
    }
    int sign = at.indexOf('@');
    RefName name = new RefName(sign < 0 ? at : at.substring(0, sign));
    if (sign >= 0) {
      String when = at.substring(sign + 1);
      if (Changeset.Source.isRevision(when) && !isNumber(when)) {
        return pinned(
            name,
            new SourceRevisions(sql, head)
                .lastUpTo(when)
                .orElseThrow(
                    () ->
                        Problem.Kind.NOT_FOUND.because(
                            "no import has brought " + when + " into " + head.name(),
                            "the log shows each imported changeset's commit id or revision")));
      }
      return isNumber(when) ? pinned(name, Long.parseLong(when)) : asOf(name, when);
    }
    return find(name)
        .filter(ref -> ref.kind() == Ref.Kind.TAG)
        .map(tag -> pinned(tag.branch(), tag.changeset()))
        .orElseGet(() -> tip(name));
  }

  /** A changeset's number and the name of a branch or tag come first. */
  private boolean meansSourceRevision(String at) {
    return Changeset.Source.isRevision(at)
        && (isNumber(at)
            ? Long.parseLong(at) > head.changeset()
            : !RefName.isValid(at) || find(new RefName(at)).isEmpty());
  }

  public Position tip(RefName branch) {
    startOf(branch);
    return new Position(branch, head.changeset(), head.digest(), true);
  }

  public Position pinned(RefName branch, long changeset) {
    long start = startOf(branch);
    if (changeset < start) {
      throw Problem.Kind.NOT_FOUND.because(
          branch + " did not exist yet: it starts with changeset " + start,
          "name a later point, or the branch that it was made from");
    }
    return new Position(
        branch,
        changeset,
        changeset == 0 ? Changeset.NO_PARENT : column("digest", changeset),
        false);
  }

  /**
   * The changesets that {@code from} and one of {@code into} descend from, without those that led
   * to another of them. Oldest first.
   */
  public List<Position> mergeBases(List<Position> into, Position from) {
    Map<RefName, Long> ours = new HashMap<>();
    into.forEach(
        position ->
            ancestry(position).forEach((branch, reach) -> ours.merge(branch, reach, Math::max)));
    List<Position> common = new ArrayList<>();
    ancestry(from)
        .forEach(
            (branch, reach) ->
                lastContent(branch, Math.min(reach, ours.getOrDefault(branch, 0L)))
                    .ifPresent(number -> common.add(pinned(branch, number))));
    common.sort(Comparator.comparingLong(Position::changeset));
    List<Position> latest = new ArrayList<>();
    while (!common.isEmpty()) {
      latest.addFirst(common.getLast());
      Map<RefName, Long> behind = ancestry(common.getLast());
      common.removeIf(older -> older.changeset() <= behind.getOrDefault(older.branch(), 0L));
    }
    return latest.isEmpty() ? List.of(pinned(RefName.TRUNK, 0)) : latest;
  }

  /** A tag is no content. */
  private Optional<Long> lastContent(RefName branch, long upTo) {
    return sql.select(
            "select number from changeset where project = ? and branch = ? and number <= ? and (files > 0 or link_kind = 'MERGE') order by number desc limit 1",
            head.name(),
            branch,
            upTo)
        .mapTo(Long.class)
        .findOne();
  }

  /** For each branch, the number up to which its changesets led to this position. */
  public Map<RefName, Long> ancestry(Position position) {
    Map<RefName, Long> reach = new HashMap<>(Map.of(position.branch(), position.changeset()));
    sql.select(
            "select * from changeset where project = ? and link_kind is not null and link_kind in ('BRANCH', 'MERGE') and number <= ? order by number desc",
            head.name(),
            position.changeset())
        .map(
            (row, _) ->
                new Junction(
                    new RefName(row.getString("branch")),
                    row.getLong("number"),
                    requireNonNull(ChangesetLog.link(row))))
        .forEach(
            junction -> {
              if (junction.number() <= reach.getOrDefault(junction.branch(), 0L)) {
                reach.merge(junction.link().name(), junction.link().changeset(), Math::max);
              }
            });
    return reach;
  }

  private record Junction(RefName branch, long number, Changeset.Link link) {}

  /** Newest first. */
  public List<Ref> refs(long before, int limit) {
    return sql.select(
            REFS + "r.number + 0 < ? order by r.number + 0 desc limit ?",
            head.name(),
            before,
            limit)
        .map((row, _) -> ref(row))
        .list();
  }

  /** All but the trunk. */
  public List<Ref> branches() {
    return sql.select(REFS + "c.link_kind = 'BRANCH'", head.name())
        .map((row, _) -> ref(row))
        .list();
  }

  public Optional<Ref> find(RefName name) {
    return sql.select(REFS + "r.name = ?", head.name(), name).map((row, _) -> ref(row)).findOne();
  }

  /**
   * Old clocks were often wrong, and import sorts a delta no earlier than its parent; so the first
   * that is later ends it. No changeset was made after it arrived, whatever its date says.
   */
  private Position asOf(RefName branch, String when) {
    Instant time;
    try {
      time = Instant.ofEpochMilli(OffsetDateTime.parse(when).toInstant().toEpochMilli());
    } catch (DateTimeException | ArithmeticException e) {
      throw Problem.Kind.INVALID.because(
          "'" + when + "' is neither a changeset's number nor a time",
          "write a time as 2026-01-02T03:04:05Z");
    }
    long last =
        sql.select(
                "select number - 1 from changeset where project = ? and made > ? and arrived > ? order by number limit 1",
                head.name(),
                time,
                time)
            .mapTo(Long.class)
            .findOne()
            .orElse(head.changeset());
    if (last == 0) {
      throw Problem.Kind.NOT_FOUND.because(
          head.name() + " has no changeset as early as " + time,
          ServerReason.BEFORE_FIRST_CHANGESET);
    }
    Position whole = pinned(branch, last);
    return branch.equals(RefName.TRUNK) && splitsChangeset(time, last)
        ? new Position(branch, last, whole.digest(), false, time)
        : whole;
  }

  /** Whether a trunk delta and its changeset lie on different sides of that time. */
  private boolean splitsChangeset(Instant time, long last) {
    return sql.select(
            """
        select 1 from revision r where r.project = ? and r.made is not null
        and ((r.made > ? and r.changeset <= ?) or (r.made <= ? and r.changeset > ?))
        and exists (select 1 from entry e where e.project = r.project and e.branch = ?
          and e.history = r.history and e.since = r.changeset)
        limit 1""",
            head.name(),
            time,
            last,
            time,
            last,
            RefName.TRUNK)
        .mapTo(Integer.class)
        .findOne()
        .isPresent();
  }

  private long startOf(RefName branch) {
    if (branch.equals(RefName.TRUNK)) {
      return 0;
    }
    Ref ref =
        find(branch)
            .orElseThrow(
                () ->
                    Problem.Kind.NOT_FOUND.because(
                        head.name() + " has no branch or tag " + branch, ServerReason.NO_SUCH_REF));
    if (ref.kind() == Ref.Kind.TAG) {
      throw Problem.Kind.INVALID.because(
          branch + " is a tag, not a branch", ServerReason.TAG_IS_NO_BRANCH, branch);
    }
    return ref.number();
  }

  private String column(String name, long number) {
    return sql.select(
            "select " + name + " from changeset where project = ? and number = ? and number <= ?",
            head.name(),
            number,
            head.changeset())
        .mapTo(String.class)
        .findOne()
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    head.name() + " has no changeset " + number,
                    "the newest is " + head.changeset()));
  }

  private static boolean isNumber(String text) {
    return text.matches("[0-9]{1,18}");
  }

  private static Ref ref(ResultSet row) throws SQLException {
    Changeset.Link link = requireNonNull(ChangesetLog.link(row));
    boolean isTag = link.kind() == Changeset.LinkKind.TAG;
    return new Ref(
        new RefName(row.getString("name")),
        isTag ? Ref.Kind.TAG : Ref.Kind.BRANCH,
        isTag ? new RefName(row.getString("branch")) : link.name(),
        link.changeset(),
        row.getLong("number"),
        row.getString("author"),
        Database.instant(row, "made"),
        row.getString("comment"),
        row.getBoolean("closed"));
  }
}
