package weft.cli.context;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.lang3.StringUtils;
import weft.model.Plural;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.workspace.Outcome;
import weft.workspace.Progress;
import weft.workspace.RenamedProject;
import weft.workspace.Workspace;
import weft.workspace.Workspaces;
import weft.workspace.state.PathScope;
import weft.workspace.state.WorkspaceReason;

/** An open workspace, and the terminal of the user who stands in it. */
public record WorkspaceSession(Workspace workspace, Terminal terminal) {
  /** Work that has the workspace to itself. */
  public interface Work<T> {
    T run(WorkspaceSession here) throws IOException;
  }

  public static <T> T run(Context context, Work<T> work) throws IOException {
    return run(
        Workspaces.open(
            context.directory(),
            name -> context.gateway().project(name),
            waiting(context.terminal())),
        context.terminal(),
        work);
  }

  /** For work that changes nothing, and so need not wait for another command. */
  public static <T> T read(Context context, Work<T> work) throws IOException {
    return run(
        Workspaces.openToRead(
            context.directory(),
            name -> context.gateway().project(name),
            waiting(context.terminal())),
        context.terminal(),
        work);
  }

  /** Whether a refusal was for the former name of this workspace's project, which it then drops. */
  public static boolean followRename(Context context, Problem refusal) throws IOException {
    if (!(refusal.is(ServerReason.NO_SUCH_PROJECT) || refusal.is(ServerReason.ROLE_NEEDED))
        || !Files.isDirectory(context.directory())
        || Workspaces.rootOf(context.directory()).isEmpty()) {
      return false;
    }
    return run(
        context,
        here ->
            here.workspace.project().value().equals(refusal.subjects().getLast())
                && RenamedProject.follow(here.workspace));
  }

  public static Consumer<String> waiting(Terminal terminal) {
    return text -> terminal.problem(text, null);
  }

  /** Closes the workspace, and passes on its notices even if the work fails. */
  public static <T> T run(Workspace workspace, Terminal terminal, Work<T> work) throws IOException {
    try (workspace) {
      return work.run(new WorkspaceSession(workspace, terminal));
    } finally {
      workspace.notices().forEach(notice -> terminal.problem(notice.text(), Hints.of(notice)));
    }
  }

  /** On a terminal, shows how far a transfer has come, and {@code doing} while there is none. */
  public <T> T during(String doing, Terminal.Work<T> work) throws IOException {
    return terminal.during(
        () ->
            workspace
                .progress()
                .step()
                .filter(step -> step.meter().done() < step.meter().total())
                .map(this::words)
                .orElse(doing),
        work);
  }

  private String words(Progress.Step step) {
    String verb =
        switch (step.kind()) {
          case READING -> "Reading";
          case SENDING -> "Sending";
          case FETCHING -> "Fetching";
        };
    // The line must fit the terminal, or it cannot be written over.
    String name =
        step.file() == null
            ? ""
            : " "
                + StringUtils.abbreviateMiddle(
                    Path.of(step.file().value()).getFileName().toString(), "..", 14);
    return verb
        + name
        + ": "
        + Sizes.progress(step.meter().done(), step.meter().total(), step.meter().elapsed());
  }

  public PathScope scope(List<Path> paths) throws IOException {
    return workspace.scope(paths);
  }

  public String shown(Object path) {
    return workspace.shown(path);
  }

  public void say(String line) throws IOException {
    terminal.line(line);
  }

  /** Lists what was done, and then what is left to the user. Returns the exit status. */
  public int report(List<Outcome> outcomes) throws IOException {
    for (Outcome outcome : outcomes) {
      if (outcome.kind() == Outcome.Kind.REVERTED) {
        say(shown(outcome.path()) + outcome.detail());
      } else if (!outcome.needsUser()) {
        say(Terminal.word(outcome.kind()) + " " + shown(outcome.path()) + outcome.detail());
      }
    }
    complain(
        outcomes,
        Outcome.Kind.KEPT,
        " was left as it is: ",
        "could not be updated",
        "move aside what is in the way, or resolve the conflict; then run `weft update` again");
    complain(
        outcomes,
        Outcome.Kind.CONFLICT,
        " has a conflict: ",
        "must be resolved before a check-in",
        Hints.of(WorkspaceReason.UNRESOLVED_CONFLICTS));
    return outcomes.stream().anyMatch(Outcome::needsUser) ? Action.FAILED : Action.OK;
  }

  private void complain(
      List<Outcome> outcomes, Outcome.Kind kind, String each, String all, String hint) {
    List<Outcome> found = outcomes.stream().filter(outcome -> outcome.kind() == kind).toList();
    found.forEach(
        outcome ->
            terminal.problem(
                Terminal.printable(shown(outcome.path()) + each + outcome.detail()), null));
    if (!found.isEmpty()) {
      terminal.problem(Plural.count(found.size(), "file") + " " + all, hint);
    }
  }
}
