package weft.gateway.accounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.model.ProjectName;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Role;
import weft.protocol.accounts.User;
import weft.protocol.accounts.UserToken;
import weft.service.database.Database;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class AccountsTest {
  private static final ProjectName APP = new ProjectName("app");

  @Parameter Engine engine;
  private Instant now = Instant.parse("2026-01-01T00:00:00Z");
  private Database database;
  private Users users;
  private Tokens tokens;
  private Sessions sessions;
  private UserToken first;

  @BeforeEach
  void addOne(@TempDir Path scratch) {
    database = Database.open(engine.newDatabase(scratch));
    users = new Users(database);
    tokens = new Tokens(database, () -> now);
    sessions = new Sessions(database, tokens, () -> now);
    tokens.configure("configured");
    first = tokens.enrol(new NewUser("user1"));
  }

  @Test
  void aTokenNamesItsUserAndNoSecretIsStored() {
    String session = sessions.open(user1());

    assertThat(user1())
        .isEqualTo(new Account("user1", first.id(), List.of(new Grant(Role.WRITER, null))));
    assertThat(tokens.holder(first.token() + "0")).isEmpty();
    String rows =
        database.read(
            sql ->
                sql.select("select * from token").mapToMap().list().toString()
                    + sql.select("select * from pass").mapToMap().list());
    assertThat(rows)
        .contains("user1", "SESSION")
        .doesNotContain(first.token(), session, "configured");
    assertThatThrownBy(() -> tokens.enrol(new NewUser("USER1")))
        .hasMessage("there is a user USER1 already");
  }

  @Test
  void tokensExpireAfterTheirDaysAndByDefaultAfterAYear() {
    String brief = tokens.issue("user1", new NewToken("brief", 1)).token();
    assertThat(tokens.holder(brief)).isPresent();
    now = now.plus(Duration.ofDays(364));
    assertThat(tokens.holder(brief)).isEmpty();
    assertThat(tokens.holder(first.token())).isPresent();
    now = now.plus(Duration.ofDays(1));
    assertThat(tokens.holder(first.token())).isEmpty();
    assertThat(tokens.holder("configured")).isPresent();
  }

  @Test
  void revokingATokenOrDisablingItsUserEndsItsSessions() {
    String session = sessions.open(user1());
    users.setDisabled("user1", true);
    assertThat(sessions.holder(session)).isEmpty();
    assertThat(tokens.holder(first.token())).isEmpty();
    users.setDisabled("user1", false);
    assertThat(sessions.holder(session)).isPresent();

    assertThatThrownBy(() -> tokens.revoke("admin", first.id()))
        .hasMessageContaining("admin has no token");
    tokens.revoke("user1", first.id());
    assertThat(sessions.holder(session)).isEmpty();
    assertThat(tokens.list("user1", null, 10)).isEmpty();
  }

  @Test
  void theHigherOfTheTwoRolesCountsAndANewGrantReplacesTheOld() {
    users.grant(new Member("user1", Role.ADMINISTRATOR), APP);
    users.grant(new Member("user1", Role.OPERATOR), APP);
    assertThat(user1().has(Role.OPERATOR, APP)).isTrue();
    assertThat(user1().has(Role.ADMINISTRATOR, APP)).isFalse();
    assertThat(user1().has(Role.OPERATOR, null)).isFalse();
    assertThat(users.members(APP, "", 10)).containsExactly(new Member("user1", Role.OPERATOR));

    users.revoke("user1", null, null);
    assertThat(user1().mayReadAnyOf(APP)).isTrue();
    assertThat(user1().mayReadAnyOf(new ProjectName("App"))).isFalse();
    assertThat(users.list("ADMIN", 10)).extracting(User::name).containsExactly("user1");
  }

  @Test
  void theLastAdministratorStaysAndANewSettingIsTheWayBackIn() {
    assertThatThrownBy(() -> users.setDisabled("admin", true))
        .hasMessageContaining("last administrator");
    assertThatThrownBy(() -> users.grant(new Member("admin", Role.READER), null))
        .hasMessageContaining("last administrator");
    users.grant(new Member("user1", Role.ADMINISTRATOR), null);
    users.setDisabled("admin", true);

    tokens.configure("configured");
    assertThat(tokens.holder("configured")).isEmpty();
    tokens.configure("changed");
    assertThat(tokens.holder("configured")).isEmpty();
    assertThat(tokens.holder("changed").orElseThrow().has(Role.ADMINISTRATOR, null)).isTrue();
    tokens.configure(null);
    assertThat(tokens.holder("changed")).isEmpty();
  }

  @Test
  void aLinkWorksOnceAndASessionIsNoTokenAndBothGrowOld() {
    String used = code();
    String late = code();
    String closed = sessions.open(user1());
    String old = sessions.open(user1());
    sessions.close(closed);

    assertThat(sessions.redeemLink(used)).contains(user1());
    assertThat(sessions.redeemLink(used)).isEmpty();
    assertThat(sessions.holder(closed)).isEmpty();
    assertThat(tokens.holder(old)).isEmpty();
    now = now.plus(Sessions.LINK_LIFE);
    assertThat(sessions.redeemLink(late)).isEmpty();
    assertThat(sessions.holder(old)).contains(user1());
    now = now.plus(Sessions.LIFE);
    assertThat(sessions.holder(old)).isEmpty();
  }

  private Account user1() {
    return tokens.holder(first.token()).orElseThrow();
  }

  private String code() {
    return sessions.newLink(user1()).route().replace("/sign-in?code=", "");
  }
}
