package weft.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import weft.files.Durable;
import weft.files.SavedText;
import weft.protocol.archive.Claim;

/** The agents on other machines. Each has a token, which stands in {@link StackSettings#AGENTS}. */
public final class RemoteAgents {
  private final Map<String, String> tokens = new LinkedHashMap<>();

  /** {@code pairs} is that setting's value. */
  RemoteAgents(String pairs) {
    for (String pair : pairs.split(",", -1)) {
      String[] words = pair.strip().split("\\s*=\\s*", 2);
      if (!pair.isBlank()) {
        tokens.put(words[0], words.length > 1 ? words[1] : "");
      }
    }
  }

  /** An agent that is there keeps its token. */
  public void add(String name) throws StackException {
    Claim.requireAgentName(name);
    if (name.equals(LaunchSpec.OWN_AGENT)) {
      throw new StackException(name + " is the name of the stack's own agent", "choose another");
    }
    tokens.putIfAbsent(name, StackSettings.secret(24));
  }

  public void remove(String name) throws StackException {
    if (tokens.remove(name) == null) {
      throw new StackException(
          "no agent " + name + " was added",
          tokens.isEmpty()
              ? "there is none to remove"
              : "there are: " + String.join(", ", tokens.keySet()));
    }
  }

  /** The variable that gives a stack these agents. */
  public Map<String, String> variable() {
    return Map.of(
        StackSettings.AGENTS,
        tokens.entrySet().stream()
            .map(agent -> agent.getKey() + "=" + agent.getValue())
            .collect(Collectors.joining(",")));
  }

  /** Writes all that the agent needs to join, and returns the file. */
  public Path writeSettings(String name, Path home, Optional<Listener> listener)
      throws IOException {
    String text =
        """
        # The settings of the burner agent %s. Keep this file private, since it has the agent's token.
        WEFT_AGENT_NAME=%s
        WEFT_AGENT_TOKEN=%s
        WEFT_AGENT_RECORDER=/dev/sr0
        WEFT_AGENT_KAFKA=false
        WEFT_ARCHIVE_SERVICE_URL=%s
        """
            .formatted(
                name,
                name,
                tokens.get(name),
                listener.map(Listener::url).map(URI::toString).orElse(""));
    // An operator's certificate is renewed, and its fingerprint changes then.
    text +=
        listener.isPresent() && listener.get().hasOwnCertificate()
            ? "WEFT_FINGERPRINT=" + listener.get().fingerprint(home) + "\n"
            : "# Unless a public authority has signed the server's certificate, name the one that has.\n#WEFT_CA_FILE=/etc/weft/ca.pem\n";
    Path file = fileOf(name, home);
    Durable.createDirectories(requireNonNull(file.getParent()));
    Durable.replace(file, text.getBytes(UTF_8));
    return file;
  }

  /** The agents whose settings were written for another address or certificate. */
  public List<String> outdated(Path home, Listener listener) throws IOException {
    List<String> names = new ArrayList<>();
    for (String name : tokens.keySet()) {
      if (Files.exists(fileOf(name, home))) {
        String text = SavedText.decode(Files.readAllBytes(fileOf(name, home)));
        boolean trusts =
            listener.hasOwnCertificate()
                ? text.contains(listener.fingerprint(home))
                : !text.contains("WEFT_FINGERPRINT=");
        if (!trusts || !text.contains(listener.url().toString())) {
          names.add(name);
        }
      }
    }
    return names;
  }

  public static Path fileOf(String name, Path home) {
    return home.resolve("agents/" + name + ".env");
  }
}
