package weft.gateway.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.security.SecureRandom;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Optional;
import org.jdbi.v3.core.Handle;
import weft.files.Sha256;
import weft.protocol.Problem;
import weft.protocol.accounts.NewUser;
import weft.protocol.accounts.SignInLink;
import weft.protocol.accounts.UserToken;
import weft.service.database.Database;

/** The account tables. */
@Singleton
public final class Accounts {
  public static final Duration SESSION_LIFE = Duration.ofHours(12);
  static final Duration LINK_LIFE = Duration.ofHours(1);

  private static final Instant NEVER = Instant.parse("9999-01-01T00:00:00Z");
  private static final SecureRandom RANDOM = new SecureRandom();

  private final Database database;
  private final InstantSource clock;

  @Inject
  Accounts(Database database) {
    this(database, InstantSource.system());
  }

  Accounts(Database database, InstantSource clock) {
    this.database = database;
    this.clock = clock;
  }

  private enum Kind {
    TOKEN,
    LINK,
    SESSION
  }

  /** Does nothing once there is an account. */
  void createFirstAdministrator(String token) {
    database.update(
        sql -> {
          if (sql.select("select count(*) from account").mapTo(Integer.class).one() == 0
              && insert(sql, new Account("admin", true))) {
            store(sql, token, Kind.TOKEN, "admin", NEVER);
          }
        });
  }

  UserToken add(NewUser user) {
    return database.write(
        sql -> {
          if (!insert(sql, new Account(user.name(), false))) {
            throw Problem.Kind.CONFLICT.because(
                "there is a user " + user.name() + " already", "choose another name");
          }
          return new UserToken(
              user.name(), store(sql, newSecret(), Kind.TOKEN, user.name(), NEVER));
        });
  }

  public Optional<Account> ofToken(String token) {
    return database.read(sql -> find(sql, token, Kind.TOKEN));
  }

  Optional<Account> ofSession(String session) {
    return database.read(sql -> find(sql, session, Kind.SESSION));
  }

  SignInLink newLink(Account account) {
    Instant expires = clock.instant().plus(LINK_LIFE);
    return new SignInLink(Guard.SIGN_IN + "?code=" + issue(Kind.LINK, account, expires), expires);
  }

  /** A link's code works once. */
  public Optional<Account> redeemLink(String code) {
    return database.read(sql -> find(sql, code, Kind.LINK)).filter(_ -> forget(code, Kind.LINK));
  }

  public String openSession(Account account) {
    return issue(Kind.SESSION, account, clock.instant().plus(SESSION_LIFE));
  }

  public void closeSession(String session) {
    forget(session, Kind.SESSION);
  }

  private String issue(Kind kind, Account account, Instant expires) {
    return database.write(
        sql -> {
          sql.execute("delete from secret where expires <= ?", clock.instant());
          return store(sql, newSecret(), kind, account.name(), expires);
        });
  }

  private boolean forget(String secret, Kind kind) {
    return database.write(
            sql ->
                sql.execute(
                    "delete from secret where sha256 = ? and kind = ?", digest(secret), kind))
        == 1;
  }

  private Optional<Account> find(Handle sql, String secret, Kind kind) {
    return sql.select(
            "select a.* from secret s join account a on a.name = s.account where s.sha256 = ? and s.kind = ? and s.expires > ?",
            digest(secret),
            kind,
            clock.instant())
        .map((row, _) -> new Account(row.getString("name"), row.getBoolean("administrator")))
        .findOne();
  }

  private static boolean insert(Handle sql, Account account) {
    return sql.execute(
            "insert into account (name, folded, administrator) values (?, ?, ?) on conflict do nothing",
            account.name(),
            account.name().toLowerCase(Locale.ROOT),
            account.administrator())
        == 1;
  }

  private static String store(
      Handle sql, String secret, Kind kind, String account, Instant expires) {
    sql.execute(
        "insert into secret (sha256, kind, account, expires) values (?, ?, ?, ?)",
        digest(secret),
        kind,
        account,
        expires);
    return secret;
  }

  /** A plain digest will do: secrets are long and random, not chosen by people. */
  private static String digest(String secret) {
    return Sha256.of(secret.getBytes(UTF_8));
  }

  private static String newSecret() {
    byte[] bytes = new byte[24];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
