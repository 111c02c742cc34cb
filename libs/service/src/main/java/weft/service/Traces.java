package weft.service;

import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Context;
import io.opentelemetry.context.propagation.TextMapGetter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Carries the current trace to another service, or through the outbox. With tracing off there is
 * none.
 */
public final class Traces {
  public static final String HEADER = "traceparent";

  private Traces() {}

  public static Map<String, String> headers() {
    Map<String, String> headers = new HashMap<>();
    W3CTraceContextPropagator.getInstance()
        .inject(Context.current(), headers, (_, name, value) -> headers.put(name, value));
    return headers;
  }

  /** The context that a {@link #HEADER} stands for. An empty one starts a new trace. */
  public static Context parse(String header) {
    return W3CTraceContextPropagator.getInstance()
        .extract(
            Context.root(),
            header,
            new TextMapGetter<String>() {
              @Override
              public Iterable<String> keys(String carrier) {
                return List.of(HEADER);
              }

              @Override
              public @Nullable String get(@Nullable String carrier, String name) {
                return name.equals(HEADER) && !header.isEmpty() ? header : null;
              }
            });
  }
}
