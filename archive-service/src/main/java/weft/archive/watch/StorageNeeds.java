package weft.archive.watch;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import weft.model.ProjectName;
import weft.protocol.Scope;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Overview;
import weft.protocol.archive.Overview.Kind;
import weft.protocol.archive.Overview.Need;
import weft.protocol.archive.RemoteStore;
import weft.protocol.history.StoreHealth;

/** What a person should do about the server's store, its disk and clock, and the remote stores. */
record StorageNeeds(Scope scope, List<Agent> agents, boolean canBeSafe) {
  private static final Duration CLOCKS_APART = Duration.ofMinutes(10);

  Stream<Need> of(List<Overview.Safety> projects, StoreHealth health) {
    List<Agent> online = agents.stream().filter(Agent::online).toList();
    return Stream.of(
            Stream.ofNullable(health.lowSpace())
                .map(
                    cause ->
                        new Need(
                            Kind.LOW_SPACE,
                            "history-service",
                            "The server is low on space" + (scope.coversAll() ? ": " + cause : ""),
                            "Make room on its disk, before check-ins fail",
                            List.of())),
            // The archive that waits may be any project's.
            online.stream()
                .filter(agent -> scope.coversAll() && agent.lowSpace() != null)
                .map(
                    agent ->
                        new Need(
                            Kind.LOW_SPACE,
                            agent.name(),
                            "Agent "
                                + agent.name()
                                + " has no room for an archive: "
                                + agent.lowSpace(),
                            "Make room on that disk. The archive waits, so that check-ins have the space",
                            List.of())),
            online.stream()
                .flatMap(
                    agent ->
                        storeOf(agent).map(RemoteStore::fault).stream()
                            .map(fault -> unusable(agent, fault))),
            notSafe(
                projects.stream()
                    .filter(project -> project.protection() == Overview.Protection.THIS_MACHINE)
                    .map(Overview.Safety::project)
                    .toList()))
        .flatMap(needs -> needs);
  }

  static Stream<Need> clock(Stream<Instant> archiveDates, Instant now) {
    return archiveDates
        .max(Comparator.naturalOrder())
        .filter(date -> date.isAfter(now.plus(CLOCKS_APART)))
        .stream()
        .map(
            date ->
                new Need(
                    Kind.CLOCK,
                    "",
                    "An archive is dated "
                        + BurnNeeds.MINUTE.format(date)
                        + ", and the server's clock says "
                        + BurnNeeds.MINUTE.format(now),
                    "Check the clock, and run NTP. Archives and restores go by their order, so a wrong date loses nothing",
                    List.of()));
  }

  private static Optional<RemoteStore> storeOf(Agent agent) {
    return Optional.ofNullable(agent.store());
  }

  private Need unusable(Agent agent, String fault) {
    return new Need(
        Kind.REMOTE_FAULT,
        agent.name(),
        "Agent "
            + agent.name()
            + " cannot use its remote store"
            + (scope.coversAll() ? ": " + fault : ""),
        "Mend or mount the store. Copies wait for it",
        List.of());
  }

  private Stream<Need> notSafe(List<ProjectName> projects) {
    Optional<String> nearby =
        agents.stream()
            .flatMap(agent -> storeOf(agent).map(RemoteStore::nearby).stream())
            .findFirst();

    return projects.isEmpty()
        ? Stream.empty()
        : Stream.of(
            new Need(
                Kind.NOT_SAFE,
                "",
                "The only copies of "
                    + BurnNeeds.names(projects)
                    + " are on this machine"
                    + nearby.map(cause -> ", since " + cause).orElse(""),
                canBeSafe
                    ? "See that the next archive reaches a real disc or the remote store"
                    : "Name a directory on another device, or a bucket as s3://BUCKET: WEFT_REMOTE=/mnt/other weft up",
                projects));
  }
}
