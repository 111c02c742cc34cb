package weft.cli.server;

import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.embedded.EmbeddedStack;

/** The commands that bring the embedded stack back after a reboot. */
@Command(
    name = "service",
    description = "Have systemd start the embedded stack at boot.",
    subcommands = {
      ServiceCommands.Install.class,
      ServiceCommands.Remove.class,
      ServiceCommands.Start.class
    })
public final class ServiceCommands {
  @Command(
      name = "install",
      description = "Install and start the unit weft.service, for the stack in WEFT_HOME.",
      footer = {
        "",
        "Run `weft up` once first: the unit uses the settings that it remembers.",
        "Root installs a system unit, which runs as the owner of WEFT_HOME. Anyone else",
        "installs a user unit, and turns on lingering so that it runs without a login."
      })
  static final class Install implements Action {
    @Override
    public int run(Context context) throws IOException {
      EmbeddedStack stack = context.stack();
      stack.requireStartedOnce();
      Path unit = stack.unit().install(Context.checkout());
      context
          .terminal()
          .line("Installed " + unit + ". The stack in " + stack.home() + " now starts at boot");
      return OK;
    }
  }

  @Command(name = "remove", description = "Stop the stack and remove its unit. Its data stays.")
  static final class Remove implements Action {
    @Override
    public int run(Context context) throws IOException {
      context
          .terminal()
          .line(
              context
                  .stack()
                  .unit()
                  .remove()
                  .map(unit -> "Removed " + unit + ", and stopped the stack")
                  .orElse("No unit is installed"));
      return OK;
    }
  }

  @Command(
      name = "start",
      description = "Leave the stack's start to its supervisor, and return. The unit runs this.")
  static final class Start implements Action {
    @Override
    public int run(Context context) throws IOException {
      EmbeddedStack stack = context.stack();
      stack.supervise(Context.checkout());
      context.terminal().line("The supervisor is starting the stack in " + stack.home());
      return OK;
    }
  }
}
