package weft.archive.plan;

import jakarta.ws.rs.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.archive.catalogue.Adoption;
import weft.archive.catalogue.Discs;
import weft.archive.catalogue.Manifests;
import weft.model.ManifestEntry;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscContents;
import weft.protocol.archive.FoundImage;
import weft.protocol.archive.ListedDisc;
import weft.protocol.archive.ManifestId;
import weft.protocol.routes.DiscsApi;
import weft.service.http.Parameters;

/**
 * The routes of the discs. What is learnt of one may call for a fresh copy, so each change starts a
 * review.
 */
@Path("/")
public class DiscResource implements DiscsApi {

  private final Discs discs;
  private final Adoption adoption;
  private final Manifests manifests;
  private final Plans plans;
  private final PlanChores chores;

  DiscResource(
      Discs discs, Adoption adoption, Manifests manifests, Plans plans, PlanChores chores) {
    this.manifests = manifests;
    this.discs = discs;
    this.adoption = adoption;
    this.plans = plans;
    this.chores = chores;
  }

  @Override
  public List<Disc> discs(@Nullable String before, int limit) {
    return discs.page(before, Parameters.pageSize(limit));
  }

  @Override
  public ManifestId addManifest(Stream<ManifestEntry> entries) {
    return new ManifestId(manifests.add(entries));
  }

  @Override
  public Disc adoptDisc(FoundImage found) {
    return adoption.adopt(found);
  }

  @Override
  public Disc disc(String disc) {
    Disc.requireName(disc);
    return discs.require(disc);
  }

  @Override
  public DiscContents discContents(String disc) {
    Disc.requireName(disc);
    return discs.contents(disc);
  }

  @Override
  public Disc verifyDisc(String disc) {
    Disc.requireName(disc);
    return discs.askForReading(disc);
  }

  @Override
  public Disc shelveDisc(String disc, Disc.Shelf shelf) {
    Disc.requireName(disc);
    return discs.shelve(disc, shelf.shelf());
  }

  @Override
  public Disc markDiscLost(String disc) {
    Disc.requireName(disc);
    Disc lost = discs.markLost(disc);
    chores.reviewSoon();
    return lost;
  }

  @Override
  public Disc retireDisc(String disc) {
    Disc.requireName(disc);
    return discs.retire(disc, plans.byName(), Instant.now());
  }

  @Override
  public List<ListedDisc> listedDiscs(@Nullable String before, int limit) {
    return discs(before, limit).stream()
        .map(disc -> new ListedDisc(disc, discs.projectsOn(disc.name())))
        .toList();
  }
}
