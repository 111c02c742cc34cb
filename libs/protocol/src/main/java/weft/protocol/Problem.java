package weft.protocol;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An error reply, as in RFC 9457.
 *
 * @param hint the way out
 * @param reason the name of a {@link Reason}, from which a client can word its own way out
 * @param subjects the names that such words need
 */
@JsonRecord
public record Problem(
    String type,
    String title,
    int status,
    String detail,
    @Nullable String hint,
    @Nullable String reason,
    @EmptyIfAbsent List<String> subjects) {
  public static final String MEDIA_TYPE = "application/problem+json";

  /** What went wrong, in the terms that a client acts on. */
  public enum Kind {
    INVALID(400, "Invalid request"),
    UNAUTHENTICATED(401, "Token needed"),
    FORBIDDEN(403, "Not allowed"),
    NOT_FOUND(404, "Not found"),
    /** The request's body came too slowly. Nothing was done. */
    TOO_SLOW(408, "Request too slow"),
    /** The name, id or claim is taken. */
    CONFLICT(409, "Conflict"),
    /** A file has changed since the client's base. */
    OUTDATED(409, "Out of date"),
    /** This check-in id will never commit; retry under a new one. */
    ABORTED(409, "Check-in aborted"),
    TOO_LARGE(413, "Past a limit"),
    LOCKED(423, "Locked"),
    /** Nothing was done; the same request may be sent again after Retry-After. */
    TOO_MANY(429, "Too many requests"),
    INTERNAL(500, "Server fault"),
    /** A server could not be reached, so the outcome of a write is unknown. */
    UNAVAILABLE(503, "Unavailable");

    private final int status;
    private final String title;

    Kind(int status, String title) {
      this.status = status;
      this.title = title;
    }

    private String type() {
      return "urn:weft:problem:" + name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public ProblemException because(String detail, @Nullable String hint) {
      return new ProblemException(new Problem(type(), title, status, detail, hint));
    }

    public ProblemException because(String detail, Reason reason, Object... subjects) {
      return new ProblemException(
          new Problem(
              type(),
              title,
              status,
              detail,
              reason.advice(),
              reason.name(),
              Stream.of(subjects).map(Object::toString).toList()));
    }

    public ProblemException because(String detail) {
      return because(detail, (String) null);
    }
  }

  public Problem(String type, String title, int status, String detail, @Nullable String hint) {
    this(type, title, status, detail, hint, null, List.of());
  }

  public boolean is(Reason cause) {
    return cause.name().equals(reason);
  }

  public boolean is(Kind kind) {
    return type.equals(kind.type());
  }
}
