package weft.history.projects;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jdbi.v3.core.Handle;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.history.NewRef;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;

/**
 * Makes branches and tags. Each is a changeset, so the next disc holds it; no s-file is written.
 */
public final class Refs {
  private Refs() {}

  public static Ref make(Handle transaction, ProjectName project, String user, NewRef wanted) {
    ProjectTables tables = new ProjectTables(transaction, project);
    Project head = tables.lockOpenHead();
    Position at = tables.positions().resolve(wanted.at()).requireChangeset();
    boolean isTag = wanted.kind() == Ref.Kind.TAG;
    String comment =
        Objects.requireNonNullElse(
            wanted.comment(),
            isTag
                ? "Tag " + at.pinned() + " as " + wanted.name()
                : "Start " + wanted.name() + " from " + at.pinned());
    Changeset.Link link =
        isTag
            ? new Changeset.Link(Changeset.LinkKind.TAG, wanted.name(), at.changeset())
            : new Changeset.Link(Changeset.LinkKind.BRANCH, at.branch(), at.changeset());
    new ProjectWriter(transaction, project)
        .commit(
            head,
            new Changeset.Heading(
                isTag ? at.branch() : wanted.name(), user, Instant.now(), comment, link),
            List.of(),
            null);
    return tables.positions().find(wanted.name()).orElseThrow();
  }
}
