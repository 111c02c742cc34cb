package weft.archive.catalogue;

import java.util.Collection;
import org.jdbi.v3.core.Handle;
import weft.protocol.archive.AgentStatus;
import weft.protocol.archive.Plan;

/**
 * Where the known agents can put a copy.
 *
 * @param remoteStore one has a remote store that is not known to share the server's disk
 */
public record Destinations(boolean realDrive, boolean simulatedDrive, boolean remoteStore) {
  static Destinations read(Handle sql) {
    Collection<AgentStatus> agents = Agents.statuses(sql).values();
    return new Destinations(
        agents.stream().anyMatch(agent -> !agent.recorder().simulated()),
        agents.stream().anyMatch(agent -> agent.recorder().simulated()),
        agents.stream().anyMatch(agent -> agent.store() != null && agent.store().nearby() == null));
  }

  public boolean canBeSafe() {
    return realDrive || remoteStore;
  }

  /** With no real drive, only the remote store can make a project safe, so every plan uses it. */
  boolean remoteByDefault() {
    return remoteStore && !realDrive;
  }

  Plan complete(Plan plan) {
    return remoteByDefault() ? plan.withRemote() : plan;
  }

  /** Whether an archive is whole in each place where the plan would put a new one. */
  boolean haveWhole(ArchivedProject holding, Plan plan, VolumeCopies volumeCopies) {
    return volumeCopies.isWhole(
            holding, copy -> !copy.remote() && (copy.elsewhere() || simulatedDrive || !realDrive))
        && (!complete(plan).remote() || volumeCopies.isWhole(holding, VolumeCopies.Copy::remote));
  }
}
