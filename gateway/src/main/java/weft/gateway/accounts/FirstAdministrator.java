package weft.gateway.accounts;

import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.config.inject.ConfigProperty;

/** Gives the user "admin" the token that the settings name. */
@Singleton
final class FirstAdministrator {
  private static final int SHORTEST_TOKEN = 20;

  void create(
      @Observes StartupEvent event,
      Tokens tokens,
      @ConfigProperty(name = "weft.admin-token") Optional<String> token) {
    if (token.filter(value -> value.length() < SHORTEST_TOKEN).isPresent()) {
      throw new IllegalStateException(
          "weft.admin-token must have at least " + SHORTEST_TOKEN + " characters");
    }
    tokens.configure(token.orElse(null));
  }
}
