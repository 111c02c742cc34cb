package weft.tools.sccs.commands;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import weft.sccs.format.SccsException;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.HelpTexts;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;

/** {@code sccshelp}: explains a command or a message's code. */
public final class SccsHelp {
  private SccsHelp() {}

  public static int run(Invocation call) throws IOException {
    List<String> topics = Options.parse(call.arguments(), "").operands();
    if (topics.isEmpty() && call.io().isInteractive()) {
      call.io().print("Message code or SCCS command: ");
      call.io().flush();
      String answer = call.io().readUntil('\n');
      topics = answer == null || answer.isBlank() ? List.of() : List.of(answer);
    }
    int status = ExitStatus.OK;
    for (String topic : topics.isEmpty() ? List.of("sccshelp") : topics) {
      // A code may be pasted with its brackets.
      String key = topic.strip().replaceAll("^\\(|\\)$", "").toLowerCase(Locale.ROOT);
      Optional<String> text =
          HelpTexts.ofCode(key)
              .map(hint -> key + ": " + hint + "\n")
              .or(
                  () ->
                      HelpTexts.ofCommand(
                          Set.of("help", "stuck").contains(key) ? "sccshelp" : key));
      if (text.isPresent()) {
        call.io().print(text.get());
      } else {
        call.complain(null, new SccsException("cm6", "there is no help on '" + topic + "'"));
        status = ExitStatus.FAILED;
      }
    }
    return status;
  }
}
