package weft.protocol.routes;

import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.model.ManifestEntry;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscContents;
import weft.protocol.archive.FoundImage;
import weft.protocol.archive.ListedDisc;
import weft.protocol.archive.ManifestId;

/** The discs. */
@Tag(name = "Archives")
@Produces(Routes.JSON)
public interface DiscsApi {
  @GET
  @Path(Routes.API + "/discs")
  @Allow(Access.READER)
  @Operation(summary = "The discs, newest first", description = Routes.PAGED)
  List<Disc> discs(
      @QueryParam("before") @Nullable String before,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.API + "/discs")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Enter a volume that was read from a disc into the catalogue")
  Disc adoptDisc(FoundImage found);

  @POST
  @Path(Routes.API + "/manifests")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "Store one project's files of a found volume, as one streamed list",
      description = "Unless a found volume names it within a day, it is deleted.")
  ManifestId addManifest(Stream<ManifestEntry> entries);

  @GET
  @Path(Routes.API + "/discs/{disc}")
  @Allow(Access.READER)
  @Operation(summary = "One disc, with its volumes and latest readings")
  Disc disc(@PathParam("disc") String disc);

  @GET
  @Path("internal/discs/{disc}")
  DiscContents discContents(@PathParam("disc") String disc);

  @POST
  @Path(Routes.API + "/discs/{disc}/verify")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Ask for a disc to be read again")
  Disc verifyDisc(@PathParam("disc") String disc);

  @POST
  @Path(Routes.API + "/discs/{disc}/shelf")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Note where a disc is kept")
  Disc shelveDisc(@PathParam("disc") String disc, Disc.Shelf shelf);

  @POST
  @Path(Routes.API + "/discs/{disc}/lost")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "Note that a disc is gone",
      description = "If it is needed, a fresh archive is queued.")
  Disc markDiscLost(@PathParam("disc") String disc);

  @POST
  @Path(Routes.API + "/discs/{disc}/retire")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "Take a disc out of use",
      description =
          "A conflict if a retained archive needs it, or only one drive has found errors on it.")
  Disc retireDisc(@PathParam("disc") String disc);

  /** Like {@link #discs}, with the projects that each holds. */
  @GET
  @Path("internal/discs")
  List<ListedDisc> listedDiscs(
      @QueryParam("before") @Nullable String before, @QueryParam("limit") int limit);
}
