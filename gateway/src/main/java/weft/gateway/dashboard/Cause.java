package weft.gateway.dashboard;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.gateway.layout.Wording;

/**
 * Why a burn failed, in one plain sentence.
 *
 * @param details the drive's own words; empty if the sentence is all that there is
 */
record Cause(String sentence, String details) {
  /** The first that occurs in a message decides. */
  private static final List<Map.Entry<String, String>> KINDS =
      List.of(
          Map.entry(
              "differs from the image",
              "The disc read back other data than was written, so it is most likely a bad disc."),
          Map.entry(
              "is unreadable",
              "A part of the disc could not be read back, so it is most likely a bad disc."),
          Map.entry("loss of streaming", "The drive ran out of data while it was writing."),
          Map.entry("medium error", "The drive could not write to this disc."),
          Map.entry("hardware error", "The drive reported a fault of its own."),
          Map.entry("not ready", "The drive had no disc that it could use."),
          Map.entry(" failed: status ", "The drive refused a command."));

  /** {@code lead} is the text before the agent's message, up to its full stop. */
  static Cause of(String lead, String message) {
    String shown = Wording.shown(message);
    return KINDS.stream()
        .filter(kind -> message.toLowerCase(Locale.ROOT).contains(kind.getKey()))
        .findFirst()
        .map(kind -> new Cause(Wording.shown(lead) + ". " + kind.getValue(), shown))
        .orElse(new Cause(Wording.shown(lead) + ": " + shown, ""));
  }

  /** For a text that may end in an agent's message. */
  static Cause in(String text) {
    Matcher failure = Pattern.compile("(?s)(.*? (?:failed|takes no more)): (.*)").matcher(text);
    return failure.matches()
        ? of(failure.group(1), failure.group(2))
        : new Cause(Wording.shown(text), "");
  }
}
