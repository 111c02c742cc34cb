package weft.archive.watch;

import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.archive.catalogue.Covers;
import weft.archive.catalogue.Healings;
import weft.archive.catalogue.PurgedCopies;
import weft.model.ProjectName;
import weft.protocol.Scope;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Overview.Kind;
import weft.protocol.archive.Overview.Need;
import weft.protocol.history.StoreHealth;
import weft.protocol.operations.Purge;

/** What a person should do about keys, damage and purged content. */
record SafeguardNeeds(Scope scope, Covers covers, Healings healings, PurgedCopies purged) {
  private static final int NAMED = 5;

  Stream<Need> of(StoreHealth health, List<Purge.Done> purges) {
    return Stream.of(
            health.damage().stream()
                .filter(damage -> scope.includes(damage.project()))
                .map(this::damaged),
            covers.unopened().entrySet().stream()
                .flatMap(
                    plan ->
                        unopened(
                            plan.getKey(),
                            plan.getValue().stream().filter(scope::includes).toList())),
            purges.stream()
                .filter(purge -> scope.includes(purge.project()))
                .collect(
                    Collectors.groupingBy(Purge.Done::project, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(this::remaining))
        .flatMap(needs -> needs);
  }

  private Need damaged(StoreHealth.Damage damage) {
    int more = damage.count() - damage.first().size();
    List<String> copies =
        healings.last(damage.project()).stream()
            .flatMap(healing -> healing.copies().stream())
            .map(Disc::withPlace)
            .toList();
    return new Need(
        Kind.DAMAGE,
        damage.project().value(),
        "The server's history of "
            + damage.project()
            + " is damaged in "
            + String.join(", ", damage.first())
            + (more > 0 ? " and " + more + " more" : "")
            + ". Archives and backups leave damaged files out",
        copies.isEmpty()
            ? "No copy is known to have them. To see which stored files they are, run: weft audit "
                + damage.project()
            : "They are on "
                + some(copies)
                + ". Load that into any agent's drive, or run: weft heal SOURCE",
        List.of(damage.project()));
  }

  private static Stream<Need> unopened(String plan, List<ProjectName> projects) {
    return projects.isEmpty()
        ? Stream.empty()
        : Stream.of(
            new Need(
                Kind.UNPROVEN_KEY,
                plan,
                "Nobody has shown that a private key opens the archives of plan "
                    + plan
                    + ", so they do not make "
                    + BurnNeeds.names(projects)
                    + " safe",
                "Fetch the key from where it is kept, and run: weft plan prove "
                    + plan
                    + " --identity FILE",
                projects));
  }

  private Stream<Need> remaining(List<Purge.Done> purges) {
    ProjectName project = purges.getFirst().project();
    List<String> copies =
        purges.stream()
            .flatMap(
                purge ->
                    Stream.concat(
                        purged.of(purge).stream().map(Disc::withPlace), purge.backups().stream()))
            .distinct()
            .toList();
    return copies.isEmpty()
        ? Stream.empty()
        : Stream.of(
            new Need(
                Kind.PURGED_CONTENT,
                project.value(),
                "Purged content of " + project + " is still on " + some(copies),
                "Once the fresh archive is safe, destroy each, and run: weft purge --destroyed NAME",
                List.of(project)));
  }

  private static String some(List<String> names) {
    return names.stream().limit(NAMED).collect(Collectors.joining(", "))
        + (names.size() > NAMED ? " and " + (names.size() - NAMED) + " more" : "");
  }
}
