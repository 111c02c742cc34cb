package weft.gateway.accounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import weft.protocol.ProblemException;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Role;

class AdmissionTest {
  private long nanos = Long.MAX_VALUE - 5;
  private int lookUps;
  private final Admission admission = new Admission(50, () -> nanos);

  @Test
  void aUserGetsTenSecondsOfRequestsAtOnceAndThenTheRateAndOthersDoNotSuffer() {
    assertThat(untilRefused("here", "user1")).isEqualTo(500);
    assertThat(check("here", "user2")).isPresent();
    nanos += Duration.ofSeconds(1).toNanos();
    assertThat(untilRefused("there", "user1")).isEqualTo(50);
  }

  @Test
  void guessesStopBeingLookedUpButThoseAtWorkOnThatAddressCarryOn() {
    check("proxy", "user1");

    assertThat(untilRefused("proxy", "guess")).isEqualTo(100);
    assertThat(lookUps).isEqualTo(101);
    assertThat(check("proxy", "user1")).isPresent();
    assertThat(untilRefused("proxy", "user2")).isZero();
    assertThat(check("elsewhere", "user2")).isPresent();
  }

  @Test
  void aRouteThatDeclaresNoRoleIsRefusedEvenToAnAdministrator() {
    Account admin =
        new Account("admin", UUID.randomUUID(), List.of(new Grant(Role.ADMINISTRATOR, null)));

    assertThatThrownBy(() -> RoleCheck.check(Object.class.getMethod("toString"), () -> admin, null))
        .hasMessage("this route is open to nobody");
  }

  private int untilRefused(String address, String secret) {
    for (int count = 0; count < 10_000; count++) {
      try {
        check(address, secret);
      } catch (ProblemException e) {
        assertThat(e.problem().status()).isEqualTo(429);
        return count;
      }
    }
    return -1;
  }

  private Optional<Account> check(String address, String secret) {
    return admission.check(
        address,
        secret,
        name -> {
          lookUps++;
          return Optional.of(new Account(name, UUID.randomUUID(), List.of()))
              .filter(_ -> name.startsWith("user"));
        });
  }
}
