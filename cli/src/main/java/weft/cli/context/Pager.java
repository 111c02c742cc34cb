package weft.cli.context;

import java.io.IOException;

/** Shows a command's long output a screen at a time, and in colour, if a terminal is to get it. */
public final class Pager {
  private Pager() {}

  /** Call it before the command prints. {@code style} says how its lines are coloured. */
  public static void start(Context context, Colours.Style style) throws IOException {
    Terminal terminal = context.terminal();
    if (!terminal.showsOutput() || context.variable("TERM").orElse("dumb").equals("dumb")) {
      return;
    }
    String variable = context.environment().containsKey("WEFT_PAGER") ? "WEFT_PAGER" : "PAGER";
    String command =
        context
            .environment()
            .getOrDefault(variable, "command -v less >/dev/null && exec less || exec cat");
    if (!command.isBlank()) {
      ProcessBuilder builder =
          new UserProgram(context, variable, command)
              .builder()
              .inheritIO()
              .redirectInput(ProcessBuilder.Redirect.PIPE);
      // Ends at once if all fits the screen, and passes colours on.
      builder.environment().putIfAbsent("LESS", "FRX");
      terminal.pipeTo(builder.start());
    }
    if (context.variable("NO_COLOR").isEmpty()) {
      terminal.filter(out -> new Colours(out, style));
    }
  }
}
