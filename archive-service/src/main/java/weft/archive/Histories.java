package weft.archive;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.ProblemException;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.history.Snapshot;
import weft.protocol.history.StoreHealth;
import weft.protocol.operations.Purge;

/** History-service. Each call may throw a {@link ProblemException}. */
public interface Histories {
  List<Project> projects();

  Project project(ProjectName name);

  /** A page of the changesets above {@code number}, oldest first; empty at the end. */
  List<Changeset> changesetsAfter(ProjectName project, long number, int limit);

  /** All those of one changeset. The caller closes the stream. */
  Stream<Changeset.Change> changes(ProjectName project, long number);

  /** Newest first. */
  List<Ref> tags(ProjectName project);

  /**
   * When the changeset after that one arrived, if any has; or the first, if the project never had
   * that one.
   */
  Optional<Instant> nextArrival(ProjectName project, long number, String digest);

  /** False once the server was restored to a state without this changeset. */
  boolean has(ProjectName project, long number, String digest);

  /**
   * Where an s-file tree has the range lists and packs of each file that the trunk has had at that
   * path.
   */
  List<String> largeLocations(ProjectName project, ProjectPath path);

  StoreHealth storeHealth();

  /** A page of their digests, in order. */
  List<String> damagedObjects(ProjectName project, @Nullable String after);

  List<Purge.Done> purges();

  Snapshot makeSnapshot(UUID id, ProjectName project);

  List<Snapshot> snapshots();

  void releaseSnapshot(UUID id);
}
