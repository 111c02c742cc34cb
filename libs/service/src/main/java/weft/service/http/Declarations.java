package weft.service.http;

import jakarta.ws.rs.container.ResourceInfo;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Finds the method that carries a route's annotations: its interface's, or else its own. */
final class Declarations {
  private static final Map<Method, Method> FOUND = new ConcurrentHashMap<>();

  private Declarations() {}

  static Method of(ResourceInfo route) {
    return FOUND.computeIfAbsent(
        route.getResourceMethod(),
        own ->
            Stream.of(own.getDeclaringClass().getInterfaces())
                .flatMap(api -> Stream.of(api.getMethods()))
                .filter(declared -> declared.getName().equals(own.getName()))
                .findFirst()
                .orElse(own));
  }
}
