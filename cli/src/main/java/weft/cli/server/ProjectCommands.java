package weft.cli.server;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Sizes;
import weft.protocol.history.ProjectSize;
import weft.workspace.client.Gateway;

/** The commands for whole projects. */
@Command(
    name = "project",
    description = "List projects.",
    subcommands = ProjectCommands.ListProjects.class)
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
          gateway.projects().stream().map(project -> gateway.project(project.name()).size());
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
                                size.name().value(),
                                Long.toString(size.changeset()),
                                Long.toString(size.revisions()),
                                Sizes.of(size.stored()),
                                Sizes.of(size.unpacked())))
                    .toList());
      }
      return OK;
    }
  }
}
