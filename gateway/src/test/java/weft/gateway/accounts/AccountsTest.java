package weft.gateway.accounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.protocol.accounts.NewUser;
import weft.service.database.Database;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class AccountsTest {
  private static final Account USER1 = new Account("user1", false);

  @Parameter Engine engine;
  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private Database database;
  private Accounts accounts;
  private String token;

  @BeforeEach
  void addOne(@TempDir Path scratch) {
    database = Database.open(engine.newDatabase(scratch));
    accounts = new Accounts(database, () -> now);
    accounts.createFirstAdministrator("first");
    token = accounts.add(new NewUser("user1")).token();
  }

  @Test
  void aTokenNamesItsUserAndIsNotStored() {
    assertThat(accounts.ofToken(token)).contains(USER1);
    assertThat(accounts.ofToken(token + "0")).isEmpty();
    List<Map<String, Object>> rows =
        database.read(sql -> sql.select("select * from secret").mapToMap().list());
    assertThat(rows.toString()).contains("user1").doesNotContain(token);
  }

  @Test
  void theFirstAdministratorIsMadeOnce() {
    accounts.createFirstAdministrator("second");

    assertThat(accounts.ofToken("first")).contains(new Account("admin", true));
    assertThat(accounts.ofToken("second")).isEmpty();
  }

  @Test
  void aNameThatDiffersOnlyInCaseIsTaken() {
    assertThatThrownBy(() -> accounts.add(new NewUser("USER1")))
        .hasMessage("there is a user USER1 already");
  }

  @Test
  void aLinkWorksOnceAndNotAfterItExpires() {
    String used = code();
    String late = code();

    assertThat(accounts.redeemLink(used)).contains(USER1);
    assertThat(accounts.redeemLink(used)).isEmpty();
    now = now.plus(Accounts.LINK_LIFE);
    assertThat(accounts.redeemLink(late)).isEmpty();
  }

  @Test
  void aSessionIsNoTokenAndEndsWhenClosedOrOld() {
    String closed = accounts.openSession(USER1);
    String old = accounts.openSession(USER1);
    accounts.closeSession(closed);

    assertThat(accounts.ofSession(old)).contains(USER1);
    assertThat(accounts.ofToken(old)).isEmpty();
    assertThat(accounts.ofSession(closed)).isEmpty();
    now = now.plus(Accounts.SESSION_LIFE);
    assertThat(accounts.ofSession(old)).isEmpty();
  }

  private String code() {
    return accounts.newLink(USER1).route().replace("/sign-in?code=", "");
  }
}
