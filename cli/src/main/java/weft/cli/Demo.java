package weft.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.server.StackCommands;
import weft.embedded.EmbeddedStack;
import weft.model.ProjectName;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.archive.BurnResult;
import weft.workspace.client.LocalTree;
import weft.workspace.client.RemoteProject;

/** Runs the main job with the same commands that a user would type, and checks its result. */
@Command(
    name = "demo",
    description = "Start the embedded stack, run the main job, and leave the dashboard up.")
final class Demo implements Action {
  private static final int SMALL_FILE = 1 << 20;

  @Parameters(
      paramLabel = "DIR",
      arity = "0..1",
      description = "A tree to import, which is only read. By default, a small sample.")
  @Nullable Path source;

  @Override
  public int run(Context caller) throws IOException {
    if (source != null && !Files.isDirectory(caller.resolve(source).toRealPath())) {
      throw new NotDirectoryException(source.toString());
    }
    // It must never write to a real server that the user's variables or stored login name.
    caller.terminal().line("1. Start the broker and the five services");
    EmbeddedStack.Login login = StackCommands.start(caller);
    Context context = caller.as(login);
    int status =
        new Steps(context).run(source == null ? null : context.resolve(source).normalize());
    context.terminal().line("");
    StackCommands.printSignIn(context, login);
    context.terminal().line("The stack is still up; `weft down` stops it.");
    return status;
  }

  private static final class Steps {
    private final Context context;
    private final Terminal terminal;
    private final RemoteProject project;
    private final String name;
    private final Path folder;
    private final Path workspace;
    private int step = 1;

    Steps(Context context) throws IOException {
      this.context = context;
      terminal = context.terminal();
      Set<String> taken =
          context.gateway().projects().stream()
              .map(each -> each.name().value())
              .collect(Collectors.toSet());
      Path demos = context.stack().home().resolve("demo");
      name =
          Stream.iterate(1, n -> n + 1)
              .map(n -> n == 1 ? "demo" : "demo-" + n)
              .filter(free -> !taken.contains(free) && !Files.exists(demos.resolve(free)))
              .findFirst()
              .orElseThrow();
      project = context.gateway().project(new ProjectName(name));
      folder = Files.createDirectories(demos.resolve(name));
      workspace = folder.resolve("workspace");
    }

    int run(@Nullable Path source) throws IOException {
      heading("Import (working in " + folder + ")");
      if (source == null) {
        DemoTree.write(Files.createDirectories(folder.resolve("sample")));
      }
      // An import that could not read some files still makes the project, and is worth showing.
      int imported = weft(folder, "import", source == null ? "sample" : source.toString(), name);
      project.head();
      heading("Check out, lock and change a file");
      require(folder, "checkout", name, "workspace");
      change();
      heading("Check in");
      require(workspace, "checkin", "-m", "Add a line, for the demo");
      heading("Read the changelog");
      changelog();
      heading("Burn a disc and read it back");
      require(folder, "archive", "run", name, "--wait");
      heading("Restore from the disc, and compare with the server");
      require(
          folder,
          Stream.of(Stream.of("restore"), discs(), Stream.of("--to", "restored"))
              .flatMap(words -> words)
              .toArray(String[]::new));
      require(folder, "export", name, "--sccs", "exported");
      compare(folder.resolve("restored"), folder.resolve("exported"));
      if (imported != OK) {
        terminal.problem(
            "the demo ran, but its import could not take every file", "step 2 names them");
      }
      return imported;
    }

    private void change() throws IOException {
      String path = textFile().orElse(null);
      if (path == null) {
        path = "demo-" + UUID.randomUUID() + ".txt";
        Files.writeString(workspace.resolve(path), "The demo found no text file to change.\n");
        require(workspace, "add", path);
        require(workspace, "checkin", "-m", "Add a text file, for the demo");
      }
      require(workspace, "edit", path.startsWith("-") ? "./" + path : path);
      require(workspace, "locks");
      Files.writeString(
          workspace.resolve(path), "A line from the demo.\n", StandardOpenOption.APPEND);
      require(workspace, "diff");
    }

    private Optional<String> textFile() throws IOException {
      for (TreeEntry entry : project.tree(null).entries()) {
        if (entry.size() < SMALL_FILE) {
          String text = Files.readString(workspace.resolve(entry.path().value()), ISO_8859_1);
          if (text.endsWith("\n")
              && text.chars().allMatch(c -> c >= ' ' || c == '\n' || c == '\t')) {
            return Optional.of(entry.path().value());
          }
        }
      }
      return Optional.empty();
    }

    private void changelog() throws IOException {
      terminal.line("$ weft changelog " + name + " | head -n 8");
      ByteArrayOutputStream text = new ByteArrayOutputStream();
      project.changelogText(text);
      for (String line : text.toString(UTF_8).lines().limit(8).toList()) {
        terminal.line(line);
      }
    }

    /** All that hold the project, which has only this archive. */
    private Stream<String> discs() throws IOException {
      return context.gateway().archives().list(project.name(), 1).getFirst().attempts().stream()
          .filter(attempt -> attempt.copy() == 1)
          .flatMap(attempt -> Stream.ofNullable(attempt.result()))
          .filter(BurnResult::verified)
          .map(result -> requireNonNull(result.written()).location());
    }

    private void compare(Path restored, Path exported) throws IOException {
      List<Path> files =
          LocalTree.scan(exported).files().stream().map(exported::relativize).toList();
      boolean same =
          files.equals(
              LocalTree.scan(restored).files().stream().map(restored::relativize).toList());
      for (Path file : files) {
        same = same && Files.mismatch(restored.resolve(file), exported.resolve(file)) < 0;
      }
      if (!same) {
        throw new IOException(restored + " differs from " + exported);
      }
      terminal.line("The two trees are equal, byte for byte.");
    }

    private void heading(String text) throws IOException {
      terminal.line("");
      terminal.line(++step + ". " + text);
    }

    private void require(Path directory, String... arguments) throws IOException {
      if (weft(directory, arguments) != OK) {
        throw Problem.Kind.INTERNAL.because(
            "the demo stopped at step " + step,
            "the services' logs are in " + context.stack().home().resolve("logs"));
      }
    }

    private int weft(Path directory, String... arguments) throws IOException {
      terminal.line(
          "$ weft "
              + Stream.of(arguments)
                  .map(word -> word.contains(" ") ? "'" + word + "'" : word)
                  .collect(Collectors.joining(" ")));
      return Weft.run(new Context(directory, context.environment(), terminal), arguments);
    }
  }
}
