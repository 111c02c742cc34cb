package weft.cli.server;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Sizes;
import weft.cli.context.Terminal;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.protocol.FolderScope;
import weft.protocol.Problem;
import weft.protocol.archive.Overview;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSize;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** The commands for whole projects. */
@Command(
    name = "project",
    description = "List, rename, close and delete projects.",
    subcommands = {
      ProjectCommands.ListProjects.class,
      ProjectCommands.Rename.class,
      ProjectCommands.Close.class,
      ProjectCommands.Delete.class
    })
public final class ProjectCommands {
  @Command(
      name = "list",
      description = "List the projects that you may read, with their sizes.",
      footer = {
        "",
        "STORED is what the server's store holds. UNPACKED is the size of all revisions together."
      })
  static final class ListProjects implements Action {
    @Option(names = "--json", description = "Print JSON, with sizes in bytes.")
    boolean json;

    @Override
    public int run(Context context) throws IOException {
      Gateway gateway = context.gateway();
      Stream<ProjectSize> sizes =
          gateway.projects().stream()
              .filter(project -> project.folders() == null)
              .map(project -> gateway.project(project.name()).size());
      if (json) {
        context.terminal().json(sizes);
      } else {
        context
            .terminal()
            .table(
                List.of("PROJECT", "CHANGESETS", "REVISIONS", "STORED", "UNPACKED"),
                sizes
                    .map(
                        size ->
                            List.of(
                                size.name() + (size.closed() ? " (closed)" : ""),
                                Long.toString(size.changeset()),
                                Long.toString(size.revisions()),
                                Sizes.of(size.stored()),
                                Sizes.of(size.unpacked())))
                    .toList());
        for (Project project : gateway.projects()) {
          if (project.folders() != null) {
            context
                .terminal()
                .line(
                    project.name()
                        + ": you may read "
                        + new FolderScope(project.folders()).inWords());
          }
        }
      }
      return OK;
    }
  }

  @Command(
      name = "rename",
      description = "Give a project another name.",
      footer = {
        "",
        "Roles, locks, stashes, webhooks, plans and workspaces follow. Earlier discs keep the old name."
      })
  static final class Rename implements Action {
    @Parameters(index = "0", paramLabel = "PROJECT")
    @Nullable ProjectName name;

    @Parameters(index = "1", paramLabel = "NEW_NAME")
    @Nullable ProjectName to;

    @Override
    public int run(Context context) throws IOException {
      Gateway gateway = context.gateway();
      context
          .terminal()
          .during(
              "Renaming",
              () -> {
                gateway.rename(requireNonNull(name), requireNonNull(to));
                return true;
              });
      context.terminal().line(name + " is now called " + to + ". Its next archive is a full one");
      return OK;
    }
  }

  @Command(
      name = "close",
      description = "Let a project be read and archived, but no longer changed.")
  static final class Close implements Action {
    @Parameters(paramLabel = "PROJECT")
    @Nullable ProjectName name;

    @Option(names = "--reopen", description = "Open it again.")
    boolean reopen;

    @Override
    public int run(Context context) throws IOException {
      RemoteProject project = context.project(name);
      project.history().changePolicies(project.name(), project.policies().withClosed(!reopen));
      context.terminal().line(name + (reopen ? " is open" : " is closed"));
      int locks = reopen ? 0 : project.locks().size();
      if (locks > 0) {
        context
            .terminal()
            .line(
                "It still has "
                    + Plural.count(locks, "lock")
                    + ", whose work cannot be checked in; `weft locks "
                    + name
                    + "` lists them");
      }
      return OK;
    }
  }

  @Command(
      name = "delete",
      description =
          "Delete a project from the server. It says what is on no copy, and asks for the name.",
      footer = {"", "Discs, remote copies and backups keep what they hold."})
  static final class Delete implements Action {
    @Parameters(paramLabel = "PROJECT")
    @Nullable ProjectName name;

    @Option(
        names = "--confirm",
        paramLabel = "NAME",
        description = "The project's name again, in place of the question.")
    @Nullable String confirmation;

    @Override
    public int run(Context context) throws IOException {
      Gateway gateway = context.gateway();
      RemoteProject project = context.project(name);
      Terminal terminal = context.terminal();
      Project head = project.head();
      for (Overview.Safety safety : gateway.archives().overview().projects()) {
        if (safety.project().equals(head.name())) {
          terminal.line(copies(safety));
        }
      }
      long stashes = project.stashes().count();
      int locks = project.locks().size();
      if (stashes + locks > 0) {
        terminal.line(
            "It has "
                + stashes
                + (stashes == 1 ? " stash" : " stashes")
                + " and "
                + Plural.count(locks, "lock")
                + ", which go with it");
      }
      String given =
          confirmation != null
              ? confirmation
              : terminal
                  .ask("To delete it, type its name: ")
                  .filter(typed -> !typed.isBlank())
                  .orElseThrow(
                      () ->
                          Problem.Kind.INVALID.because(
                              "nothing was deleted, since no name was typed",
                              "a script can give --confirm " + name));
      ProjectName inCatalogue =
          terminal.during("Deleting", () -> gateway.delete(head.name(), given.strip()));
      terminal.line(
          "Deleted " + name + ". The catalogue lists any archives of it as " + inCatalogue);
      return OK;
    }

    private static String copies(Overview.Safety safety) {
      Overview.OnDisc copy = safety.onDisc();
      String all = safety.project() + " has " + Plural.count(safety.changeset(), "changeset");
      if (copy == null) {
        return all + ", and none is on any copy";
      }
      String where = String.join(", ", copy.discs());
      return switch (safety.protection()) {
        case SAFE -> all + ", all safe on " + where;
        case THIS_MACHINE -> all + ", whose only copy is on this machine: " + where;
        case NO_COPY ->
            all
                + (copy.changeset() < safety.changeset()
                    ? "; those after " + copy.changeset() + " are on no copy"
                    : ", which differ from those on its copies");
      };
    }
  }
}
