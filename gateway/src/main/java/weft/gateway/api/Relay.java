package weft.gateway.api;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import weft.client.ApiRequest;
import weft.client.Endpoint;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Guard;
import weft.protocol.Payload;
import weft.protocol.routes.Routes;
import weft.service.http.CurrentRequest;
import weft.service.http.JsonBody;

/**
 * Passes requests on to one service, in the caller's name, without parsing them or their answers.
 */
abstract class Relay {
  /** For requests whose work grows with the project. */
  static final Duration LONG = Duration.ofHours(6);

  private final Endpoint service;
  private final CurrentRequest current;

  Relay(Endpoint service, CurrentRequest current) {
    this.service = service;
    this.current = current;
  }

  final Account caller() {
    return Guard.caller(current.context());
  }

  final Endpoint asCaller() {
    return service.onBehalfOf(caller().name()).withTimeout(LONG);
  }

  Payload forward(ApiRequest call) {
    return asCaller().open(call);
  }

  /** For a request about a project, which the service holds to the caller's rights. */
  final Payload forwardWithRights(ApiRequest call) {
    return caller().calling(service, call.project()).withTimeout(LONG).open(call);
  }

  /**
   * The body is taken whole first, so that a slow client does not keep the service waiting. It goes
   * on as a stream, so that a busy service's refusal is not waited out here.
   */
  final Payload forwardJson(ApiRequest call, InputStream body) throws IOException {
    try (JsonBody json = new JsonBody(body)) {
      return forward(call.body(Routes.JSON, Payload.of(json.bytes())));
    }
  }
}
