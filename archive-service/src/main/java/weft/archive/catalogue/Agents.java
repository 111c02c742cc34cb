package weft.archive.catalogue;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import weft.protocol.Json;
import weft.protocol.archive.Agent;
import weft.protocol.events.AgentHeartbeat;
import weft.service.database.Database;

/** Each agent's last heartbeat. */
@Singleton
final class Agents {
  private static final Duration SILENCE = Duration.ofSeconds(30);

  private final Database database;

  Agents(Database database) {
    this.database = database;
  }

  /** A late heartbeat changes nothing. One from a clock that runs ahead counts as of now. */
  void record(AgentHeartbeat heartbeat, Instant now) {
    database.update(
        sql ->
            sql.execute(
                """
        insert into agent (name, last_seen, heartbeat) values (?, ?, ?)
        on conflict (name) do update set last_seen = excluded.last_seen, heartbeat = excluded.heartbeat
        where agent.last_seen <= excluded.last_seen""",
                heartbeat.agent(),
                Collections.min(List.of(heartbeat.time(), now)),
                Json.write(heartbeat)));
  }

  List<Agent> list(Instant now) {
    return database.read(
        sql ->
            sql.select("select * from agent order by name")
                .map((row, _) -> agent(row, now))
                .list());
  }

  private static Agent agent(ResultSet row, Instant now) throws SQLException {
    try {
      AgentHeartbeat last =
          Json.read(
              new ByteArrayInputStream(row.getString("heartbeat").getBytes(UTF_8)),
              AgentHeartbeat.class);
      Instant seen = Database.instant(row, "last_seen");
      return new Agent(
          last.agent(), seen.plus(SILENCE).isAfter(now), seen, last.recorder(), last.burning());
    } catch (IOException e) {
      throw new SQLException("a heartbeat is malformed", e);
    }
  }
}
