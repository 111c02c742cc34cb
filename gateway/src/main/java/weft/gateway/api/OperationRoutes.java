package weft.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import weft.client.Endpoint;
import weft.client.MaintenanceClient;
import weft.gateway.accounts.FirstAdministrator;
import weft.gateway.operations.DeadLetters;
import weft.gateway.operations.DeploymentProbe;
import weft.gateway.operations.Doctor;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.operations.BackupPart;
import weft.protocol.operations.DeadLetter;
import weft.protocol.operations.Diagnosis;
import weft.protocol.routes.OperationsApi;
import weft.service.Peers;
import weft.service.http.Parameters;
import weft.service.store.Maintenance;

/** The routes for running a deployment. */
@Singleton
@Publishes(OperationsApi.class)
final class OperationRoutes implements OperationsApi {

  private final DeploymentProbe probe;
  private final DeadLetters deadLetters;
  private final Maintenance maintenance;
  private final Peers peers;
  private final FirstAdministrator administrator;

  OperationRoutes(
      DeploymentProbe probe,
      DeadLetters deadLetters,
      Maintenance maintenance,
      Peers peers,
      FirstAdministrator administrator) {
    this.probe = probe;
    this.deadLetters = deadLetters;
    this.maintenance = maintenance;
    this.peers = peers;
    this.administrator = administrator;
  }

  @Override
  public Payload metrics() {
    return Payload.of(Metrics.of(probe.run(), Instant.now()).getBytes(UTF_8));
  }

  @Override
  public Diagnosis diagnose() {
    return Doctor.diagnose(probe.run());
  }

  @Override
  public List<DeadLetter> deadLetters(@Nullable String after, int limit) {
    return Parameters.page(deadLetters.list().stream(), DeadLetter::id, after, limit);
  }

  @Override
  public void replayDeadLetter(String letter) {
    deadLetters.replay(letter);
  }

  @Override
  public void dismissDeadLetter(String letter) {
    deadLetters.dismiss(letter);
  }

  @Override
  public Payload backUpPart(String part) {
    return keeperOf(BackupPart.named(part))
        .map(MaintenanceClient::backUp)
        .orElseGet(maintenance::backUp);
  }

  @Override
  public void loadPart(String part, Payload bundle) throws IOException {
    Optional<MaintenanceClient> service = keeperOf(BackupPart.named(part));
    if (!peers.history().allProjects().isEmpty()) {
      throw Problem.Kind.CONFLICT.because(
          "this server has projects, which a backup would replace", "load it into a new server");
    } else if (service.isPresent()) {
      service.get().load(bundle);
    } else {
      maintenance.load(bundle);
      administrator.restore();
    }
  }

  /** Empty for the gateway's own. */
  private Optional<MaintenanceClient> keeperOf(BackupPart part) {
    Optional<Endpoint> service =
        switch (part) {
          case ACCOUNTS -> Optional.empty();
          case LOCKS -> Optional.of(peers.locks().endpoint());
          case ARCHIVES -> Optional.of(peers.archive().endpoint());
          case HISTORIES -> Optional.of(peers.history().endpoint());
        };
    return service.map(endpoint -> new MaintenanceClient(endpoint.withTimeout(Relay.LONG)));
  }
}
