package weft.service.http;

import static java.util.Objects.requireNonNull;

import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletionException;
import org.jboss.logging.Logger;
import org.jdbi.v3.core.JdbiException;
import weft.files.IoErrors;
import weft.model.InvalidValueException;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProblemException;

/** Turns every failure into an RFC 9457 problem. Stack traces go to the log alone. */
@Provider
public final class ProblemReplies implements ExceptionMapper<Throwable> {
  /** Every rate allows at least one request a second. */
  static final String RETRY_SECONDS = "1";

  private static final Logger LOG = Logger.getLogger(ProblemReplies.class);

  @Override
  public Response toResponse(Throwable failure) {
    Problem problem = problemOf(failure);
    return Response.status(problem.status())
        .header("Retry-After", problem.is(Problem.Kind.TOO_MANY) ? RETRY_SECONDS : null)
        .type(Problem.MEDIA_TYPE)
        .entity(Json.write(problem))
        .build();
  }

  public static Problem problemOf(Throwable failure) {
    return switch (failure) {
      case ProblemException refusal -> refusal.problem();
      case InvalidValueException invalid -> ProblemException.of(invalid).problem();
      case WebApplicationException web
          when web.getCause() instanceof InvalidValueException invalid ->
          problemOf(invalid);
      case WebApplicationException web when web.getCause() instanceof ProblemException refusal ->
          refusal.problem();
      case WebApplicationException web
          when web.getCause() instanceof IllegalArgumentException bad ->
          Problem.Kind.INVALID
              .because(
                  "a parameter has a bad value: "
                      + (bad instanceof NumberFormatException
                          ? "it must be a whole number"
                          : bad.getMessage()),
                  "see /q/openapi")
              .problem();
      case WebApplicationException web -> ofStatus(web.getResponse().getStatusInfo());
      case CompletionException wrapped when wrapped.getCause() != null ->
          problemOf(wrapped.getCause());
      default -> ofFault(failure);
    };
  }

  private static Problem ofStatus(Response.StatusType status) {
    return new Problem(
        "about:blank",
        status.getReasonPhrase(),
        status.getStatusCode(),
        "no route takes this path, method and content type",
        "see /q/openapi");
  }

  private static Problem ofFault(Throwable failure) {
    LOG.error("a request failed", failure);
    String hint = "the service's log has the details";
    return (switch (failure) {
          case JdbiException _ ->
              Problem.Kind.UNAVAILABLE.because("the server's database failed", hint);
          case IOException io ->
              Problem.Kind.INTERNAL.because("the server failed: " + IoErrors.describe(io), hint);
          case UncheckedIOException io ->
              Problem.Kind.INTERNAL.because(
                  "the server failed: " + IoErrors.describe(requireNonNull(io.getCause())), hint);
          default -> Problem.Kind.INTERNAL.because("the server failed", hint);
        })
        .problem();
  }
}
