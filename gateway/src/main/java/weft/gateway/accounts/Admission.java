package weft.gateway.accounts;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.protocol.Problem;

/** Checks secrets within the stated rates: of requests by user, and of wrong secrets by address. */
@Singleton
public final class Admission {
  static final int FAILURES_PER_SECOND = 10;
  private static final int REMEMBERED = 20_000;

  private final int perSecond;
  private final Rate requests;
  private final Rate failures;

  /** Digests that were good lately, so that a guesser behind a shared proxy locks nobody out. */
  private final LinkedHashSet<String> known = new LinkedHashSet<>();

  @Inject
  Admission(
      @ConfigProperty(name = "weft.requests-per-second", defaultValue = "500") int perSecond) {
    this(perSecond, System::nanoTime);
  }

  Admission(int perSecond, LongSupplier nanos) {
    if (perSecond < 1) {
      throw new IllegalStateException("weft.requests-per-second must be at least 1");
    }
    this.perSecond = perSecond;
    requests = new Rate(perSecond, nanos);
    failures = new Rate(FAILURES_PER_SECOND, nanos);
  }

  /** Empty if {@code lookUp} knows no such secret. Throws past either rate. */
  public Optional<Account> check(
      String address, String secret, Function<String, Optional<Account>> lookUp) {
    String digest = Secrets.digest(secret);
    if (failures.isSpent(address) && !isKnown(digest)) {
      throw Problem.Kind.TOO_MANY.because(
          "too many wrong tokens have come from " + address, "wait a second, and check the token");
    }
    Optional<Account> account = lookUp.apply(secret);
    remember(digest, account.isPresent());
    if (account.isEmpty()) {
      failures.take(address);
    } else if (!requests.take(account.get().name())) {
      throw Problem.Kind.TOO_MANY.because(
          account.get().name() + " has sent over " + perSecond + " requests a second",
          "wait a second, and ask for more in each request");
    }
    return account;
  }

  private synchronized boolean isKnown(String digest) {
    return known.contains(digest);
  }

  private synchronized void remember(String digest, boolean good) {
    if (good) {
      known.addLast(digest);
    } else {
      known.remove(digest);
    }
    if (known.size() > REMEMBERED) {
      known.removeFirst();
    }
  }
}
