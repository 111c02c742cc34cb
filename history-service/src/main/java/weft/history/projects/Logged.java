package weft.history.projects;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.history.Project;
import weft.sccs.tree.LoggedChangeset;

/** Translates between the API's changesets and the log's, whose spelling decides the digests. */
public final class Logged {
  private Logged() {}

  /** What a changeset says, before it has its place. */
  public record Heading(
      RefName branch, String author, Instant time, String comment, Changeset.@Nullable Link link) {}

  /** The changeset that follows {@code head}. */
  public static Changeset after(Project head, Heading heading, List<Changeset.Change> changes) {
    Function<String, Changeset> withDigest =
        digest ->
            new Changeset(
                head.changeset() + 1,
                digest,
                heading.branch(),
                heading.author(),
                heading.time().truncatedTo(ChronoUnit.SECONDS),
                heading.comment(),
                heading.link(),
                changes);
    return withDigest.apply(of(withDigest.apply("")).after(head.digest()).digest());
  }

  public static LoggedChangeset of(Changeset changeset) {
    Changeset.Link link = changeset.link();
    return new LoggedChangeset(
        changeset.number(),
        changeset.digest(),
        changeset.branch().value(),
        changeset.author(),
        changeset.time(),
        changeset.comment(),
        link == null
            ? null
            : new LoggedChangeset.Link(
                LoggedChangeset.LinkKind.valueOf(link.kind().name()),
                link.name().value(),
                link.changeset()),
        changeset.changes().stream().map(Logged::of).toList());
  }

  private static LoggedChangeset.Change of(Changeset.Change change) {
    TreeEntry entry = change.entry();
    return new LoggedChangeset.Change(
        LoggedChangeset.Kind.valueOf(change.kind().name()),
        entry.path().value(),
        entry.history(),
        entry.sid(),
        LoggedChangeset.Mode.valueOf(entry.mode().name()),
        entry.sha256(),
        entry.size(),
        change.from() == null ? null : change.from().value());
  }

  public static Heading headingOf(LoggedChangeset changeset) {
    LoggedChangeset.Link link = changeset.link();
    return new Heading(
        new RefName(changeset.branch()),
        changeset.author(),
        changeset.time(),
        changeset.comment(),
        link == null
            ? null
            : new Changeset.Link(
                Changeset.LinkKind.valueOf(link.kind().name()),
                new RefName(link.name()),
                link.changeset()));
  }
}
