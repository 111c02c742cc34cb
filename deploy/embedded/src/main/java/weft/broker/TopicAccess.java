package weft.broker;

import static java.util.stream.Collectors.toMap;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.apache.kafka.common.Endpoint;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.authorizer.AclCreateResult;
import org.apache.kafka.server.authorizer.AclDeleteResult;
import org.apache.kafka.server.authorizer.Action;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;
import org.apache.kafka.server.authorizer.AuthorizationResult;
import org.apache.kafka.server.authorizer.Authorizer;
import org.apache.kafka.server.authorizer.AuthorizerServerInfo;

/**
 * What each of the broker's three users may do. Kafka's own ACLs live in its log, so they would be
 * missing from an older log, and gone with a deleted one.
 */
public final class TopicAccess implements Authorizer {
  private static final Set<String> AGENTS_WRITE =
      Set.of("weft.burns", "weft.agents", "weft.dead-letters");

  /** A stranger in one of these groups would take events away from its service. */
  private static final String OWN_GROUPS =
      "(lock-service|archive-service|history-service|gateway|burner-agent)(\\..*)?";

  @Override
  public List<AuthorizationResult> authorize(
      AuthorizableRequestContext request, List<Action> actions) {
    return actions.stream()
        .map(
            action ->
                allows(
                        request.principal().getName(),
                        action.operation(),
                        action.resourcePattern().resourceType(),
                        action.resourcePattern().name())
                    ? AuthorizationResult.ALLOWED
                    : AuthorizationResult.DENIED)
        .toList();
  }

  private static boolean allows(
      String user, AclOperation operation, ResourceType type, String name) {
    boolean reads = operation == AclOperation.READ || operation == AclOperation.DESCRIBE;
    boolean writes =
        operation == AclOperation.WRITE
            || operation == AclOperation.CREATE
            || operation == AclOperation.DESCRIBE;
    return switch (user) {
      case "weft" -> true;
      case "agent" ->
          switch (type) {
            case TOPIC ->
                name.equals("weft.archive") ? reads : writes && AGENTS_WRITE.contains(name);
            case GROUP -> reads && name.startsWith("burner-agent.");
            default -> operation == AclOperation.IDEMPOTENT_WRITE;
          };
      case "reader" ->
          switch (type) {
            case TOPIC -> reads && name.startsWith("weft.");
            case GROUP -> reads && !name.matches(OWN_GROUPS);
            default -> false;
          };
      default -> false;
    };
  }

  @Override
  public Map<Endpoint, ? extends CompletionStage<Void>> start(AuthorizerServerInfo server) {
    return server.endpoints().stream()
        .collect(toMap(endpoint -> endpoint, _ -> CompletableFuture.allOf()));
  }

  @Override
  public List<? extends CompletionStage<AclCreateResult>> createAcls(
      AuthorizableRequestContext request, List<AclBinding> bindings) {
    throw fixed();
  }

  @Override
  public List<? extends CompletionStage<AclDeleteResult>> deleteAcls(
      AuthorizableRequestContext request, List<AclBindingFilter> filters) {
    throw fixed();
  }

  @Override
  public Iterable<AclBinding> acls(AclBindingFilter filter) {
    return List.of();
  }

  @Override
  public void configure(Map<String, ?> settings) {}

  @Override
  public void close() {}

  private static InvalidRequestException fixed() {
    return new InvalidRequestException("the embedded broker's access rules cannot be changed");
  }
}
