package weft.history.checkin;

import jakarta.inject.Singleton;
import java.io.IOException;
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
  public Project write(Seal seal, Function<Handle, Project> transaction) throws IOException {
    try (Outcomes.Turn _ = outcomes.takeTurn(seal.checkin())) {
      return under(
          seal,
          () ->
              database.write(
                  sql -> {
                    Project head = transaction.apply(sql);
                    if (!Outcomes.commit(
                        sql, seal.checkin(), new Outcomes.Committed("", head.changeset()))) {
                      throw Problem.Kind.ABORTED.because(
                          "someone asked for one of the files' locks meanwhile, and nothing was committed",
                          "try again");
                    }
                    return head;
                  }));
    }
  }

  <T> T under(Seal seal, Commit<T> commit) throws IOException {
    try {
      if (!seal.targets().isEmpty()) {
        sealer.seal(seal);
      }
      return commit.run();
    } catch (IOException | RuntimeException e) {
      // Only a refused seal is known to have left none behind.
      if (!(e instanceof ProblemException refusal && refusal.is(Problem.Kind.LOCKED))) {
        outcomes.abort(seal.checkin());
      }
      throw e;
    }
  }
}
