package weft.protocol.archive;

import java.util.regex.Pattern;
import weft.protocol.Problem;

/** An agent's hold on an attempt. It may be repeated until the attempt has a result. */
public record Claim(AttemptId attempt, String agent) {
  private static final Pattern AGENT = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

  public Claim {
    requireAgentName(agent);
  }

  public static void requireAgentName(String name) {
    if (!AGENT.matcher(name).matches()) {
      throw Problem.Kind.INVALID.because(
          "'" + name + "' cannot be an agent's name",
          "use up to 100 letters, digits, dots, dashes and underscores");
    }
  }
}
