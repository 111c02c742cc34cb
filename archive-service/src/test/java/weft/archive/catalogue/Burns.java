package weft.archive.catalogue;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Claim;
import weft.service.database.Database;

/** Plays an agent. */
public final class Burns {
  static final BurnResult GOOD =
      new BurnResult(
          true, Instant.EPOCH, null, new BurnResult.Disc("DVD+R", true, "a.iso", 40, "digest"));
  static final BurnResult BAD = new BurnResult(false, Instant.EPOCH, "sector 20 differs", null);

  private Burns() {}

  /** Claims the one open attempt, and reports it. */
  public static void burn(Database database, boolean verified) {
    List<BurnOrder> open = new Catalogue(database).unclaimed();
    assertThat(open).hasSize(1);
    Jobs jobs = new Jobs(database);
    assertThat(jobs.claim(new Claim(open.getFirst().attempt(), "agent1"))).isTrue();
    jobs.record(open.getFirst().attempt(), "agent1", verified ? GOOD : BAD);
  }
}
