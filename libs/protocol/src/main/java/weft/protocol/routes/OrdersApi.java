package weft.protocol.routes;

import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.UUID;
import weft.protocol.archive.AgentStatus;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnReport;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Errands;
import weft.protocol.archive.KeptImage;
import weft.protocol.archive.Layout;
import weft.protocol.events.AgentHeartbeat;
import weft.protocol.events.BurnEvent;

/** An agent's orders, errands and reports. It calls these under its own name and token. */
@Produces(Routes.JSON)
public interface OrdersApi {
  /** The attempts that it may claim. */
  @GET
  @Path(Routes.AGENT + "/offers")
  List<BurnOrder> offers();

  /** Those that it has claimed, with no result recorded. */
  @GET
  @Path(Routes.AGENT + "/orders")
  List<BurnOrder> claimed();

  /** A conflict if another agent was first. */
  @POST
  @Path(Routes.AGENT + "/claims")
  void claim(AttemptId attempt);

  @POST
  @Path(Routes.AGENT + "/results")
  void reportResult(BurnReport report);

  @POST
  @Path(Routes.AGENT + "/status")
  void reportStatus(AgentStatus status);

  /** For an agent without Kafka: has the event sent in its name. It may be lost. */
  @POST
  @Path(Routes.AGENT + "/burn-events")
  void announceBurn(BurnEvent event);

  /** The same for a heartbeat. */
  @POST
  @Path(Routes.AGENT + "/heartbeat-events")
  void announceHeartbeat(AgentHeartbeat event);

  /** With those of that remote store, if one is named. */
  @GET
  @Path(Routes.AGENT + "/images")
  List<KeptImage> keptImages(@QueryParam("store") @DefaultValue("") String store);

  @POST
  @Path(Routes.AGENT + "/images")
  void reportImages(KeptImage.Changes changes);

  /** The copies in that remote store that should be read again. */
  @GET
  @Path(Routes.AGENT + "/remote-checks")
  List<Disc> remoteChecks(@QueryParam("store") @DefaultValue("") String store);

  @POST
  @Path(Routes.AGENT + "/jobs/{id}/layout")
  void layOut(@PathParam("id") UUID id, Layout layout);

  @GET
  @Path(Routes.AGENT + "/errands")
  Errands errands(@QueryParam("drive") @DefaultValue("") String drive);

  @DELETE
  @Path(Routes.AGENT + "/eject")
  void ejected();

  @POST
  @Path(Routes.AGENT + "/discs/{disc}/readings")
  void reportReading(@PathParam("disc") String disc, DiscReading reading);
}
