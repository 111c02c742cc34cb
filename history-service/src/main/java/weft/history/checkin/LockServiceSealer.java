package weft.history.checkin;

import jakarta.inject.Singleton;
import java.time.Duration;
import weft.client.LockClient;
import weft.protocol.locks.Seal;
import weft.service.Peers;

/** Asks lock-service over HTTP. */
@Singleton
final class LockServiceSealer implements Sealer {
  private final LockClient locks;

  LockServiceSealer(Peers peers) {
    locks = peers.locks().withTimeout(Duration.ofMinutes(5));
  }

  @Override
  public void seal(Seal seal) {
    locks.seal(seal);
  }
}
