package weft.gateway.accounts;

import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.service.Peers;

/** Gives the user "admin" the token that the settings name. */
@Singleton
public final class FirstAdministrator {
  private final Tokens tokens;
  private final Optional<String> token;

  FirstAdministrator(
      Tokens tokens, @ConfigProperty(name = "weft.admin-token") Optional<String> token) {
    if (token.filter(value -> value.length() < Peers.SHORTEST_TOKEN).isPresent()) {
      throw new IllegalStateException(
          "weft.admin-token must have at least " + Peers.SHORTEST_TOKEN + " characters");
    }
    this.tokens = tokens;
    this.token = token;
  }

  /** Also after a backup has replaced the accounts. */
  public void restore() {
    tokens.configure(token.orElse(null));
  }

  void start(@Observes StartupEvent event) {
    restore();
  }
}
