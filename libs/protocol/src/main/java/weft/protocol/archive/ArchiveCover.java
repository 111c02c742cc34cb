package weft.protocol.archive;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Where an archive stands among the others, and what opens it.
 *
 * @param number counts the archives of its plan
 * @param next when its plan was to run next
 * @param key null unless it is encrypted
 */
public record ArchiveCover(UUID server, long number, @Nullable Instant next, @Nullable Key key) {
  /**
   * It opens that one archive. {@code header} is an age header, and {@code secret} its file key.
   */
  public record Key(String header, String secret) {
    @Override
    public String toString() {
      return "the key of an archive";
    }
  }
}
