package weft.protocol.webhooks;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.protocol.JsonRecord;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;

/**
 * What a webhook is sent. It has one of {@code changeset}, {@code taken} and {@code ended}.
 *
 * @param sent the time of this try, which the signature covers
 */
@JsonRecord
public record HookEvent(
    int version,
    Kind kind,
    ProjectName project,
    Instant sent,
    @Nullable Changeset changeset,
    List<Lock> taken,
    List<EndedLock> ended) {
  public static final int VERSION = 1;

  /** Has {@code sha256=} and the HMAC-SHA256 of the body, in hex. */
  public static final String SIGNATURE = "Weft-Signature";

  /** What has happened. */
  public enum Kind {
    /** Any changeset that is not for a tag. */
    CHANGESET,
    /** A tag was made or removed. */
    TAG,
    LOCKS_TAKEN,
    LOCKS_ENDED
  }
}
