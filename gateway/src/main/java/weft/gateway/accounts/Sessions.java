package weft.gateway.accounts;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;
import java.util.UUID;
import weft.protocol.accounts.SignInLink;
import weft.service.database.Database;

/** Browser sessions and sign-in links. Each stands for a token, and ends with it. */
@Singleton
public final class Sessions {
  public static final Duration LIFE = Duration.ofHours(12);
  public static final Duration INVITATION_LIFE = Duration.ofDays(7);
  static final Duration LINK_LIFE = Duration.ofHours(1);

  private final Database database;
  private final Tokens tokens;
  private final InstantSource clock;

  @Inject
  Sessions(Database database, Tokens tokens) {
    this(database, tokens, InstantSource.system());
  }

  Sessions(Database database, Tokens tokens, InstantSource clock) {
    this.database = database;
    this.tokens = tokens;
    this.clock = clock;
  }

  private enum Kind {
    LINK,
    INVITATION,
    SESSION
  }

  public SignInLink newLink(Account account) {
    Instant expires = clock.instant().plus(LINK_LIFE);
    return new SignInLink(
        Guard.SIGN_IN + "?code=" + issue(Kind.LINK, account.token(), expires), expires);
  }

  /** A link's code works once. */
  public Optional<Account> redeemLink(String code) {
    return find(code, Kind.LINK).filter(_ -> forget(code, Kind.LINK));
  }

  /** For a token that nobody has seen. */
  public SignInLink newInvitation(UUID token) {
    Instant expires = clock.instant().plus(INVITATION_LIFE);
    return new SignInLink(
        Guard.WELCOME + "?code=" + issue(Kind.INVITATION, token, expires), expires);
  }

  public Optional<Account> redeemInvitation(String code) {
    return find(code, Kind.INVITATION).filter(_ -> forget(code, Kind.INVITATION));
  }

  public String open(Account account) {
    return issue(Kind.SESSION, account.token(), clock.instant().plus(LIFE));
  }

  Optional<Account> holder(String session) {
    return find(session, Kind.SESSION);
  }

  public void close(String session) {
    forget(session, Kind.SESSION);
  }

  private String issue(Kind kind, UUID token, Instant expires) {
    String secret = Secrets.next();
    database.update(
        sql -> {
          sql.execute("delete from pass where expires <= ?", clock.instant());
          sql.execute(
              "insert into pass (sha256, kind, token, expires) values (?, ?, ?, ?)",
              Secrets.digest(secret),
              kind,
              token,
              expires);
        });
    return secret;
  }

  private boolean forget(String secret, Kind kind) {
    return database.write(
            sql ->
                sql.execute(
                    "delete from pass where sha256 = ? and kind = ?", Secrets.digest(secret), kind))
        == 1;
  }

  private Optional<Account> find(String secret, Kind kind) {
    return database
        .read(
            sql ->
                sql.select(
                        "select token from pass where sha256 = ? and kind = ? and expires > ?",
                        Secrets.digest(secret),
                        kind,
                        clock.instant())
                    .map((row, _) -> Database.uuid(row, "token"))
                    .findOne())
        .flatMap(tokens::holder);
  }
}
