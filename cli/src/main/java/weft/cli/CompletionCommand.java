package weft.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Set;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.protocol.Problem;

/** Prints a script that completes commands, options and paths. */
@Command(
    name = "completion",
    description = "Print a completion script for bash or zsh.",
    footer = {
      "",
      "Put `source <(weft completion bash)` in ~/.bashrc, or the same with zsh in ~/.zshrc."
    })
final class CompletionCommand implements Action {
  @Parameters(paramLabel = "SHELL", arity = "0..1", description = "bash, the default, or zsh.")
  String shell = "bash";

  @Override
  public int run(Context context) throws IOException {
    if (!Set.of("bash", "zsh").contains(shell)) {
      throw Problem.Kind.INVALID.because("there is no completion for " + shell, "give bash or zsh");
    }
    // The one script finds out which of the two runs it.
    context
        .terminal()
        .bytes()
        .write(AutoComplete.bash("weft", CommandParser.whole()).getBytes(UTF_8));
    return OK;
  }
}
