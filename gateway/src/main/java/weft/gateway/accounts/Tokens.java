package weft.gateway.accounts;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jdbi.v3.core.Handle;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.accounts.Grant;
import weft.protocol.accounts.NewToken;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.Role;
import weft.protocol.accounts.Token;
import weft.protocol.accounts.UserToken;
import weft.service.database.Database;

/** Issues, finds and revokes tokens. */
@Singleton
public final class Tokens {
  private static final String ADMIN = "admin";

  /** The id of the token that {@code weft.admin-token} gives. */
  private static final UUID CONFIGURED = new UUID(0, 0);

  private static final int MOST_PER_USER = 1000;

  private final Database database;
  private final InstantSource clock;

  @Inject
  Tokens(Database database) {
    this(database, InstantSource.system());
  }

  Tokens(Database database, InstantSource clock) {
    this.database = database;
    this.clock = clock;
  }

  /** A new value also gives "admin" its role back, which is the way in when all else is lost. */
  void configure(@Nullable String secret) {
    database.update(
        sql -> {
          String digest = secret == null ? "" : Secrets.digest(secret);
          sql.execute("delete from token where id = ? and sha256 <> ?", CONFIGURED, digest);
          if (secret != null
              && sql.select("select id from token where id = ?", CONFIGURED)
                  .mapTo(String.class)
                  .findOne()
                  .isEmpty()) {
            Users.insert(sql, ADMIN);
            sql.execute("update account set disabled = ? where name = ?", false, ADMIN);
            Users.grant(sql, ADMIN, new Grant(Role.ADMINISTRATOR, null));
            sql.execute(
                "insert into token (id, sha256, account, label, created) values (?, ?, ?, 'weft.admin-token', ?) on conflict do nothing",
                CONFIGURED,
                digest,
                ADMIN,
                clock.instant());
          }
        });
  }

  /** Creates a user, with a role and a first token. */
  public UserToken enrol(NewUser user) {
    return database.write(
        sql -> {
          if (!Users.insert(sql, user.name())) {
            throw Problem.Kind.CONFLICT.because(
                "there is a user " + user.name() + " already", ServerReason.USER_EXISTS);
          }
          Users.grant(sql, user.name(), user.grant());
          return issue(sql, user.name(), new NewToken("first token", null));
        });
  }

  public UserToken issue(String user, NewToken request) {
    return database.write(
        sql -> {
          if (Users.named(sql, user).disabled()) {
            throw Problem.Kind.CONFLICT.because(
                user + " is disabled", ServerReason.USER_DISABLED, user);
          }
          if (sql.select("select count(*) from token where account = ?", user)
                  .mapTo(Integer.class)
                  .one()
              >= MOST_PER_USER) {
            throw Problem.Kind.TOO_LARGE.because(
                user + " has " + MOST_PER_USER + " tokens", ServerReason.TOO_MANY_TOKENS);
          }
          return issue(sql, user, request);
        });
  }

  /** A page, by id. Expired ones stay until they are revoked. */
  public List<Token> list(String user, @Nullable UUID after, int limit) {
    return database.read(
        sql ->
            sql.select(
                    "select * from token where account = ? and id > ? order by id limit ?",
                    Users.named(sql, user).name(),
                    after == null ? "" : after.toString(),
                    limit)
                .map(
                    (row, _) ->
                        new Token(
                            Database.uuid(row, "id"),
                            row.getString("label"),
                            Database.instant(row, "created"),
                            row.getObject("expires") == null
                                ? null
                                : Database.instant(row, "expires")))
                .list());
  }

  /** Its sessions and sign-in links end with it. */
  public void revoke(String user, UUID id) {
    if (id.equals(CONFIGURED) && user.equals(ADMIN)) {
      throw Problem.Kind.CONFLICT.because(
          "that token comes from the gateway's setting weft.admin-token",
          "change or remove the setting, and restart the gateway");
    }
    if (database.write(
            sql ->
                sql.execute(
                    "delete from token where id = ? and account = ?",
                    id,
                    Users.named(sql, user).name()))
        == 0) {
      throw Problem.Kind.NOT_FOUND.because(
          user + " has no token " + id, ServerReason.NO_SUCH_TOKEN);
    }
  }

  public Optional<Account> holder(String secret) {
    return find("sha256", Secrets.digest(secret));
  }

  /** Empty once the token is revoked or has expired, or its user is disabled. */
  public Optional<Account> holder(UUID id) {
    return find("id", id.toString());
  }

  private Optional<Account> find(String column, String value) {
    return database.read(
        sql ->
            sql.select(
                    "select t.* from token t join account a on a.name = t.account where t."
                        + column
                        + " = ? and (t.expires is null or t.expires > ?) and not a.disabled",
                    value,
                    clock.instant())
                .map(
                    (row, _) ->
                        new Account(
                            row.getString("account"),
                            Database.uuid(row, "id"),
                            Users.grants(sql, row.getString("account"))))
                .findOne());
  }

  private UserToken issue(Handle sql, String user, NewToken request) {
    Instant now = clock.instant().truncatedTo(ChronoUnit.MILLIS);
    UserToken token =
        new UserToken(
            user,
            Secrets.next(),
            UUID.randomUUID(),
            now.plus(Duration.ofDays(requireNonNullElse(request.days(), NewToken.DEFAULT_DAYS))));
    sql.execute(
        "insert into token (id, sha256, account, label, created, expires) values (?, ?, ?, ?, ?, ?)",
        token.id(),
        Secrets.digest(token.token()),
        user,
        requireNonNullElse(request.label(), ""),
        now,
        token.expires());
    return token;
  }
}
