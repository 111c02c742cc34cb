package weft.history.checkin;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Project;
import weft.protocol.locks.Seal;
import weft.service.database.Database;

/** Runs a commit while lock-service keeps its paths from changing hands. */
@Singleton
public final class Sealing {
  private final Database database;
  private final Outcomes outcomes;
  private final Sealer sealer;

  Sealing(Database database, Outcomes outcomes, Sealer sealer) {
    this.database = database;
    this.outcomes = outcomes;
    this.sealer = sealer;
  }

  /** Work that ends by committing the seal's id. */
  interface Commit<T> {
    T run() throws IOException;
  }

  /** For a write that is not a check-in, and so is never sent again. It returns the new head. */
  public Project write(UUID id, List<Seal> seals, Function<Handle, Project> transaction)
      throws IOException {
    try (Outcomes.Turn _ = outcomes.takeTurn(id)) {
      return under(
          id,
          seals,
          () ->
              database.write(
                  sql -> {
                    Project head = transaction.apply(sql);
                    if (!Outcomes.commit(sql, id, new Outcomes.Committed("", head.changeset()))) {
                      throw Problem.Kind.ABORTED.because(
                          "someone asked for one of the files' locks meanwhile, and nothing was committed",
                          "try again");
                    }
                    return head;
                  }));
    }
  }

  /** The seals have that id, and each is for one branch. */
  <T> T under(UUID id, List<Seal> seals, Commit<T> commit) throws IOException {
    boolean sealed = false;
    try {
      for (Seal seal : seals) {
        if (!seal.targets().isEmpty()) {
          sealer.seal(seal);
          sealed = true;
        }
      }
      return commit.run();
    } catch (IOException | RuntimeException e) {
      // Only a refused seal is known to have left none behind.
      if (sealed || !(e instanceof ProblemException refusal && refusal.is(Problem.Kind.LOCKED))) {
        outcomes.abort(id);
      }
      throw e;
    }
  }
}
