package weft.gateway.api;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Access;
import weft.gateway.accounts.Allow;
import weft.gateway.accounts.FirstAdministrator;
import weft.gateway.operations.DeadLetters;
import weft.gateway.operations.Doctor;
import weft.gateway.operations.Survey;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.Problem;
import weft.protocol.history.Project;
import weft.protocol.operations.BackupPart;
import weft.protocol.operations.DeadLetter;
import weft.protocol.operations.Diagnosis;
import weft.service.Peers;
import weft.service.store.Upkeep;

/** The routes for running a deployment. */
@Path("/")
@Tag(name = "Operations")
@Produces(MediaType.APPLICATION_JSON)
public class OperationRoutes {
  private static final String LETTER = "api/v1/dead-letters/{letter}";
  private static final String PARTS =
      " The parts are accounts, locks, archives and histories, in that order.";

  private final Survey survey;
  private final DeadLetters deadLetters;
  private final Upkeep upkeep;
  private final Peers peers;
  private final FirstAdministrator administrator;

  OperationRoutes(
      Survey survey,
      DeadLetters deadLetters,
      Upkeep upkeep,
      Peers peers,
      FirstAdministrator administrator) {
    this.survey = survey;
    this.deadLetters = deadLetters;
    this.upkeep = upkeep;
    this.peers = peers;
    this.administrator = administrator;
  }

  @GET
  @Path("api/v1/metrics")
  @Produces(Metrics.MEDIA_TYPE)
  @Allow(Access.READER)
  @Operation(summary = "The state of the archives, the services and Kafka, for Prometheus")
  public String metrics() {
    return Metrics.of(survey.run(), Instant.now());
  }

  @GET
  @Path("api/v1/doctor")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Check the deployment")
  public Diagnosis doctor() {
    return Doctor.diagnose(survey.run());
  }

  @GET
  @Path("api/v1/dead-letters")
  @Allow(Access.OPERATOR)
  @Operation(
      summary = "The events that a consumer could not read, oldest first",
      description = Forward.PAGED)
  public List<DeadLetter> deadLetters(
      @QueryParam("after") @Nullable String after,
      @QueryParam("limit") @DefaultValue("100") int limit) {
    return Forward.page(deadLetters.list().stream(), DeadLetter::id, after, limit);
  }

  @POST
  @Path(LETTER + "/replay")
  @Allow(Access.OPERATOR)
  @Operation(summary = "Send a dead letter to its topic again")
  public void replay(@PathParam("letter") String letter) {
    deadLetters.replay(letter);
  }

  @DELETE
  @Path(LETTER)
  @Allow(Access.OPERATOR)
  @Operation(summary = "Take a dead letter off the list")
  public void dismiss(@PathParam("letter") String letter) {
    deadLetters.dismiss(letter);
  }

  @GET
  @Path("api/v1/backup/{part}")
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "One part of a backup",
      description = "It is of one moment, and stops nothing." + PARTS)
  @APIResponse(
      responseCode = "200",
      description = "A tar stream",
      content = @Content(mediaType = BundleWriter.MEDIA_TYPE))
  public void backUp(@PathParam("part") String part, @Context RoutingContext context)
      throws IOException {
    Optional<HttpApi> service = keeperOf(BackupPart.named(part));
    if (service.isPresent()) {
      KeepAlive.reply(context, () -> Forward.streamed(service.get().open("/internal/backup")));
    } else {
      upkeep.backUp(context);
    }
  }

  @POST
  @Path("api/v1/backup/{part}")
  @Consumes(BundleWriter.MEDIA_TYPE)
  @Allow(Access.ADMINISTRATOR)
  @Operation(
      summary = "Load one part of a backup into a server that has no project",
      description = "It replaces what is there." + PARTS)
  public void load(
      @PathParam("part") String part, InputStream body, @Context RoutingContext context)
      throws IOException {
    Optional<HttpApi> service = keeperOf(BackupPart.named(part));
    if (!peers.history().list("/api/v1/projects", Project.class).isEmpty()) {
      throw Problem.Kind.CONFLICT.because(
          "this server has projects, which a backup would replace", "load it into a new server");
    } else if (service.isPresent()) {
      KeepAlive.reply(
          context,
          () -> {
            service.get().upload("/internal/backup", Forward.upload(body));
            return null;
          });
    } else {
      upkeep.load(body);
      administrator.restore();
    }
  }

  /** Empty for the gateway's own. */
  private Optional<HttpApi> keeperOf(BackupPart part) {
    Optional<HttpApi> service =
        switch (part) {
          case ACCOUNTS -> Optional.empty();
          case LOCKS -> Optional.of(peers.locks());
          case ARCHIVES -> Optional.of(peers.archive());
          case HISTORIES -> Optional.of(peers.history());
        };
    return service.map(api -> api.withTimeout(Forward.LONG));
  }
}
