package weft.archive.plan;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.archive.catalogue.Covers;
import weft.archive.catalogue.Healings;
import weft.archive.catalogue.PurgedCopies;
import weft.client.HistoryClient;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.Payload;
import weft.protocol.Texts;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Healing;
import weft.protocol.archive.KeyChallenge;
import weft.protocol.archive.Plan;
import weft.protocol.archive.TeamAccounts;
import weft.protocol.operations.Purge;
import weft.protocol.routes.SafeguardsApi;
import weft.service.Peers;
import weft.service.http.Parameters;

/** The routes for keys, healing, purged content and the team's part. */
@Path("/")
public class SafeguardResource implements SafeguardsApi {
  private final Covers covers;
  private final Healings healings;
  private final PurgedCopies purged;
  private final TeamPart team;
  private final PlanChores chores;
  private final HistoryClient history;

  SafeguardResource(
      Covers covers,
      Healings healings,
      PurgedCopies purged,
      TeamPart team,
      PlanChores chores,
      Peers peers) {
    this.covers = covers;
    this.healings = healings;
    this.purged = purged;
    this.team = team;
    this.chores = chores;
    history = peers.history();
  }

  @Override
  public KeyChallenge keyChallenge(String plan) {
    Plan.requireName(plan);
    return covers.challenge(plan);
  }

  @Override
  public void proveKey(String plan, KeyChallenge.Answer answer) {
    covers.prove(answer);
    chores.reviewSoon();
  }

  @Override
  public Healing healing(ProjectName project) {
    return healings.find(project).healing();
  }

  /** Whoever has just purged asks this, which spares them the wait for the next review. */
  @Override
  public List<Disc> purgedCopies(ProjectName project, @Nullable String after, int limit) {
    List<Purge.Done> purges = history.purges(project, null, Limits.PAGE);
    if (purges.stream().anyMatch(purge -> !purge.swept())) {
      chores.reviewSoon();
    }
    return Parameters.page(
        purges.stream()
            .flatMap(purge -> purged.of(purge).stream())
            .distinct()
            .sorted(Comparator.comparing(Disc::name)),
        Disc::name,
        after,
        limit);
  }

  @Override
  public void recordDestroyed(String copy) {
    Texts.require("a copy's name", copy, 100);
    if (!purged.recordDestroyed(copy, Instant.now())) {
      history.backupDestroyed(copy);
    }
    chores.reviewSoon();
  }

  @Override
  public void saveTeamAccounts(TeamAccounts accounts) {
    team.save(accounts);
  }

  @Override
  public List<Healing.Errand> healings() {
    return healings.errands();
  }

  @Override
  public void healed(ProjectName project, Payload bundle) throws IOException {
    history.withTimeout(Duration.ofHours(6)).heal(project, Payload.of(bundle.stream()));
    healings.forget(project);
  }
}
