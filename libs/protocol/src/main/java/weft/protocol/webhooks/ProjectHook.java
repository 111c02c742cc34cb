package weft.protocol.webhooks;

import java.net.URI;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Problem;

/**
 * A project's webhook.
 *
 * @param secret the key of its signatures. Only the reply that adds it has that
 * @param changeset the last that its receiver has taken
 * @param result what came of the last try, or null before the first
 * @param failures how many tries in a row have failed
 */
public record ProjectHook(
    UUID id,
    ProjectName project,
    URI url,
    @Nullable String secret,
    long changeset,
    @Nullable Instant tried,
    @Nullable String result,
    int failures) {
  /** The address to which events are to be posted. */
  public record Address(URI url) {
    private static final int MOST_CHARS = 2000;

    public Address {
      if (url.getHost() == null
          || url.getPort() > 0xffff
          || url.getUserInfo() != null
          || url.toString().length() > MOST_CHARS
          || !String.valueOf(url.getScheme()).matches("(?i)https?")) {
        throw Problem.Kind.INVALID.because(
            "a webhook needs an http or https address, with no user or password in it",
            "use the form https://HOST/PATH");
      }
    }
  }
}
