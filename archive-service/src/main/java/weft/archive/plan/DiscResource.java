package weft.archive.plan;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.archive.catalogue.Adoption;
import weft.archive.catalogue.Discs;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscContents;
import weft.protocol.archive.FoundImage;
import weft.service.http.Parameters;

/**
 * The routes of the discs. What is learnt of one may call for a fresh copy, so each change starts a
 * review.
 */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
public class DiscResource {
  private static final String DISC = "api/v1/discs/{disc}";

  private final Discs discs;
  private final Adoption adoption;
  private final Plans plans;
  private final PlanChores chores;

  DiscResource(Discs discs, Adoption adoption, Plans plans, PlanChores chores) {
    this.discs = discs;
    this.adoption = adoption;
    this.plans = plans;
    this.chores = chores;
  }

  @GET
  @Path("api/v1/discs")
  public List<Disc> list(
      @QueryParam("before") @Nullable String before,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    return discs.page(before, Parameters.pageSize(limit));
  }

  @POST
  @Path("api/v1/discs")
  @Consumes(MediaType.APPLICATION_JSON)
  public Disc adopt(FoundImage found) {
    return adoption.adopt(found);
  }

  @GET
  @Path(DISC)
  public Disc get(@PathParam("disc") String disc) {
    return discs.require(disc);
  }

  @GET
  @Path("internal/discs/{disc}")
  public DiscContents contents(@PathParam("disc") String disc) {
    return discs.contents(disc);
  }

  @POST
  @Path(DISC + "/verify")
  public Disc verify(@PathParam("disc") String disc) {
    return discs.askForReading(disc);
  }

  @POST
  @Path(DISC + "/shelf")
  @Consumes(MediaType.APPLICATION_JSON)
  public Disc shelve(@PathParam("disc") String disc, Disc.Shelf shelf) {
    return discs.shelve(disc, shelf.shelf());
  }

  @POST
  @Path(DISC + "/lost")
  public Disc lost(@PathParam("disc") String disc) {
    Disc lost = discs.markLost(disc);
    chores.reviewSoon();
    return lost;
  }

  @POST
  @Path(DISC + "/retire")
  public Disc retire(@PathParam("disc") String disc) {
    return discs.retire(disc, plans.byName(), Instant.now());
  }
}
