package weft.protocol.routes;

import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.protocol.Payload;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.operations.DeadLetter;
import weft.protocol.operations.Diagnosis;

/** What keeps a deployment running. */
@Tag(name = "Operations")
@Produces(Routes.JSON)
public interface OperationsApi {
  @GET
  @Path(Routes.API + "/metrics")
  @Produces("text/plain;version=0.0.4;charset=UTF-8")
  @Allow(Access.READER)
  @Operation(summary = "The state of the archives, the services and Kafka, for Prometheus")
  Payload metrics();

  @GET
  @Path(Routes.API + "/doctor")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Check the deployment")
  Diagnosis diagnose();

  @GET
  @Path(Routes.API + "/dead-letters")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "The events that a consumer could not read, oldest first",
      description = Routes.PAGED)
  List<DeadLetter> deadLetters(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit);

  @POST
  @Path(Routes.API + "/dead-letters/{letter}/replay")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Send a dead letter to its topic again")
  void replayDeadLetter(@PathParam("letter") String letter);

  @DELETE
  @Path(Routes.API + "/dead-letters/{letter}")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Take a dead letter off the list")
  void dismissDeadLetter(@PathParam("letter") String letter);

  @GET
  @Path(Routes.API + "/backup/{part}")
  @Produces(Routes.TAR)
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "One part of a backup",
      description =
          "It is of one moment, and stops nothing. The parts are accounts, locks, archives and histories, in that order.")
  Payload backUpPart(@PathParam("part") String part);

  @POST
  @Path(Routes.API + "/backup/{part}")
  @Consumes(Routes.TAR)
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "Load one part of a backup into a server that has no project",
      description =
          "It replaces what is there. The parts are accounts, locks, archives and histories, in that order.")
  void loadPart(@PathParam("part") String part, Payload bundle) throws IOException;
}
