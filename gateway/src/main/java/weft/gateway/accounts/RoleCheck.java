package weft.gateway.accounts;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.UriInfo;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.accounts.Role;

/** Holds each route to its {@link Allow}, before its parameters or body are read. */
final class RoleCheck {
  @ServerRequestFilter(priority = Priorities.AUTHORIZATION)
  void filter(ResourceInfo route, UriInfo uri, RoutingContext context) {
    check(
        route.getResourceMethod(),
        () -> Guard.caller(context),
        uri.getPathParameters().getFirst("project"));
  }

  static void check(Method route, Supplier<Account> caller, @Nullable String project) {
    Allow allow = route.getAnnotation(Allow.class);
    if (allow == null) {
      throw Problem.Kind.FORBIDDEN.because("this route is open to nobody");
    }
    if (allow.value() != Access.ANYONE) {
      Account account = caller.get();
      Role role = allow.value().role().orElse(null);
      ProjectName name = role == null || project == null ? null : new ProjectName(project);
      if (role != null && !(allow.folders() && name != null && account.hasAnywhereIn(role, name))) {
        account.require(role, name);
      }
    }
  }
}
