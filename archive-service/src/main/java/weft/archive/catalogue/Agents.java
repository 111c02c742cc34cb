package weft.archive.catalogue;

import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jdbi.v3.core.Handle;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.archive.Agent;
import weft.protocol.archive.AgentStatus;
import weft.service.database.Database;

/** Each agent's last heartbeat, and what an operator has asked of it. */
@Singleton
public final class Agents {
  public static final Duration SILENCE = Duration.ofSeconds(30);

  private final Database database;

  public Agents(Database database) {
    this.database = database;
  }

  /**
   * It counts as of now, whatever the agent's clock says. Returns whether its remote store has
   * changed.
   */
  public boolean record(String agent, AgentStatus status, Instant now) {
    return database.write(
        sql -> {
          AgentStatus before = statuses(sql).get(agent);
          sql.execute(
              """
          insert into agent (name, last_seen, heartbeat, eject) values (?, ?, ?, false)
          on conflict (name) do update set last_seen = excluded.last_seen, heartbeat = excluded.heartbeat""",
              agent,
              now,
              Json.write(status));
          return !Objects.equals(status.store(), before == null ? null : before.store());
        });
  }

  public List<Agent> list(Instant now) {
    return database.read(
        sql ->
            sql.select("select * from agent order by name")
                .map(
                    (row, _) -> {
                      AgentStatus last = Json.parse(row.getString("heartbeat"), AgentStatus.class);
                      Instant seen = Database.instant(row, "last_seen");
                      return new Agent(
                          row.getString("name"),
                          Duration.between(seen, now).abs().compareTo(SILENCE) < 0,
                          seen,
                          last.recorder(),
                          last.remote(),
                          last.burning(),
                          last.store(),
                          last.lowSpace());
                    })
                .list());
  }

  public Destinations destinations() {
    return database.read(Destinations::read);
  }

  /** By the agent's name. */
  static Map<String, AgentStatus> statuses(Handle sql) {
    return sql.select("select name, heartbeat from agent")
        .map(
            (row, _) ->
                Map.entry(
                    row.getString("name"),
                    Json.parse(row.getString("heartbeat"), AgentStatus.class)))
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
  }

  public Predicate<String> silentAt(Instant now) {
    Set<String> online =
        list(now).stream().filter(Agent::online).map(Agent::name).collect(Collectors.toSet());
    return name -> !online.contains(name);
  }

  Agent askToEject(String name, Instant now) {
    Agent agent = require(name, now);
    if (!agent.online()) {
      throw Problem.Kind.CONFLICT.because(
          "agent " + name + " is silent", "start it, or use the drive's button");
    } else if (agent.recorder().device().startsWith("sim-loader:")) {
      throw Problem.Kind.CONFLICT.because(
          "agent " + name + " has a simulated loader, which keeps no disc in its tray");
    }
    database.update(sql -> sql.execute("update agent set eject = true where name = ?", name));
    return agent;
  }

  public boolean shouldEject(String name) {
    return database.read(
        sql ->
            sql.select("select 1 from agent where name = ? and eject", name)
                .mapTo(Integer.class)
                .findOne()
                .isPresent());
  }

  public void ejected(String name) {
    database.update(sql -> sql.execute("update agent set eject = false where name = ?", name));
  }

  /** An agent that still runs is back with its next heartbeat. */
  public void forget(String name, Instant now) {
    require(name, now);
    database.update(
        sql -> {
          sql.execute("delete from agent where name = ?", name);
          sql.execute("delete from misreading where agent = ?", name);
        });
  }

  private Agent require(String name, Instant now) {
    return list(now).stream()
        .filter(agent -> agent.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                Problem.Kind.NOT_FOUND.because(
                    "there is no agent " + name, ServerReason.NO_SUCH_AGENT));
  }
}
