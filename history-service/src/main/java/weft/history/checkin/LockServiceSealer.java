package weft.history.checkin;

import jakarta.inject.Singleton;
import java.time.Duration;
import weft.protocol.HttpApi;
import weft.protocol.locks.Seal;
import weft.service.Peers;

/** Asks lock-service over HTTP. */
@Singleton
final class LockServiceSealer implements Sealer {
  private final HttpApi locks;

  LockServiceSealer(Peers peers) {
    locks = peers.locks().withTimeout(Duration.ofMinutes(5));
  }

  @Override
  public void seal(Seal seal) {
    locks.post("/internal/seals", seal);
  }
}
