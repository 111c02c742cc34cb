package weft.gateway.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import weft.protocol.archive.TeamAccounts;
import weft.service.Chore;
import weft.service.Peers;
import weft.service.database.Database;
import weft.service.store.Dump;

/** Sends archive-service the accounts, for the team's part of its archives. */
@Singleton
public final class TeamExport {
  /** A token is there as its digest. Sessions end with the server, and a webhook is a secret. */
  private static final Set<String> TABLES =
      Set.of("account", "account_role", "folder_role", "token", "former_name");

  private final Database database;
  private final Peers peers;
  private final Chore chore =
      new Chore("sending the accounts to the archives", Duration.ofSeconds(15), this::send);

  TeamExport(Database database, Peers peers) {
    this.database = database;
    this.peers = peers;
  }

  /** Also before a plan is run by hand, so that it has the latest. */
  public synchronized void send() {
    ByteArrayOutputStream tables = new ByteArrayOutputStream();
    try (Dump dump =
        Dump.of(
            database,
            new Dump.Selection(table -> String.valueOf(TABLES.contains(table)), Map.of()))) {
      dump.writeTo(tables);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<String> hooks =
        database.read(
            sql ->
                sql.select("select project, url from webhook order by 1, 2")
                    .map(
                        (row, _) ->
                            "the webhook of "
                                + row.getString("project")
                                + " at "
                                + URI.create(row.getString("url")).getHost())
                    .list());
    peers.archive().saveTeamAccounts(new TeamAccounts(tables.toString(UTF_8), hooks));
  }

  void start(@Observes StartupEvent event) {
    chore.start();
  }

  void stop(@Observes ShutdownEvent event) {
    chore.stop();
  }
}
