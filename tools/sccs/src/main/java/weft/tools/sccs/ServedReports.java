package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.cli.context.Context;
import weft.cli.context.Hints;
import weft.files.Trees;
import weft.model.InvalidValueException;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.ProblemException;
import weft.protocol.locks.Lock;
import weft.sccs.SFile;
import weft.sccs.format.Commentary;
import weft.sccs.tree.TreeLayout;
import weft.tools.sccs.commands.Get;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;
import weft.workspace.Workspace;
import weft.workspace.Workspaces;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/**
 * The front end's reports inside a workspace, from the server's locks and copies of its s-files.
 */
final class ServedReports {
  private final Invocation call;
  private final boolean recursive;

  /** A file as the user spells it, and as the server does. */
  private record Named(String shown, ProjectPath path) {}

  /** Work on the open workspace. */
  private interface Work {
    int run(Workspace workspace, Gateway gateway) throws IOException;
  }

  ServedReports(Invocation call, boolean recursive) {
    this.call = call;
    this.recursive = recursive;
  }

  /**
   * Runs a classic command on copies, laid out so that it prints the names that it would in an SCCS
   * tree.
   */
  int onHistories(String command, String syntax, List<String> words) throws IOException {
    SplitArguments split = SplitArguments.split(words, syntax);
    List<String> operands = ServedSccs.workingNames(split.operands(), recursive);
    Optional<String> named =
        Options.parse(split.options(), syntax)
            .value('r')
            .filter(given -> given.matches("\\d+\\.\\d+(\\.\\d+\\.\\d+)?"));
    return served(
        (workspace, _) -> {
          Sid sid = named.map(Sid::parse).orElse(null);
          Path copies = Files.createTempDirectory("weft-sccs");
          try {
            Path here =
                Files.createDirectories(
                    copies.resolve(workspace.root().relativize(call.directory().toRealPath())));
            RemoteProject project = workspace.connect();
            List<String> histories = new ArrayList<>();
            List<String> options = split.options();
            int status = ExitStatus.OK;
            for (Named file :
                filesAt(
                    workspace,
                    project,
                    operands.isEmpty() && command.equals("sccslog") ? List.of(".") : operands)) {
              String history = TreeLayout.sFileOf(file.shown());
              Path copy = here.resolve(history).normalize();
              Files.createDirectories(copy.getParent());
              try (OutputStream out = Files.newOutputStream(copy)) {
                project.sfile(file.path(), workspace.line().at(), sid, out);
              }
              if (command.equals("get")) {
                status |= get(workspace, project, file, here, options, bytes(history));
              } else {
                warnOfEarlierParts(workspace, project, file, copy);
                histories.add(bytes(history));
              }
            }
            return command.equals("get") && !operands.isEmpty()
                ? status
                : classic(here, command, options, histories);
          } finally {
            Trees.delete(copies);
          }
        });
  }

  /** Without a revision named, it is the one on the workspace's branch. */
  private int get(
      Workspace workspace,
      RemoteProject project,
      Named file,
      Path here,
      List<String> options,
      String history)
      throws IOException {
    Options given = Options.parse(options, Get.SYNTAX);
    Sid tip =
        project.lookUp(workspace.line().at(), List.of(file.path())).entries().getFirst().sid();
    return classic(
        here,
        "get",
        given.has('r') || given.has('a') ? options : SplitArguments.join(options, "-r" + tip),
        List.of(history));
  }

  private void warnOfEarlierParts(Workspace workspace, RemoteProject project, Named file, Path copy)
      throws IOException {
    if (project.revisions(file.path(), workspace.line().at()).count()
        > SFile.read(copy).revisions().size()) {
      call.warn(
          bytes(file.shown()), "its history goes on in other s-files; `weft log` shows all of it");
    }
  }

  /** {@code info}, {@code check} and {@code tell}. A new SID is known only on the trunk. */
  int survey(String subcommand, List<String> words) throws IOException {
    Options options = Options.parse(SccsSurvey.attachUser(words), "bu?U");
    return served(
        (workspace, gateway) -> {
          Optional<String> user =
              (options.has('U') ? Optional.of("") : options.value('u'))
                  .map(name -> name.isEmpty() ? gateway.accounts().me().name() : name);
          List<String> operands =
              ServedSccs.workingNames(
                  options.operands().isEmpty() ? List.of(".") : options.operands(), recursive);
          Predicate<ProjectPath> named = named(workspace, operands);
          RemoteProject project = workspace.connect();
          Map<RefName, List<Lock>> byBranch =
              project.locks().stream()
                  .filter(
                      lock ->
                          named.test(lock.path())
                              && user.map(lock.user()::equals).orElse(true)
                              && (!options.has('b') || lock.branch().equals(RefName.TRUNK)))
                  .sorted(Comparator.comparing(Lock::path))
                  .collect(
                      Collectors.groupingBy(Lock::branch, LinkedHashMap::new, Collectors.toList()));
          Set<String> lines = new LinkedHashSet<>();
          byBranch.forEach(
              (branch, locks) -> {
                Map<ProjectPath, Sid> tips =
                    project
                        .lookUp(branch.value(), locks.stream().map(Lock::path).toList())
                        .entries()
                        .stream()
                        .collect(Collectors.toMap(TreeEntry::path, TreeEntry::sid));
                locks.forEach(
                    lock ->
                        lines.add(
                            subcommand.equals("tell")
                                ? workspace.shown(lock.path())
                                : describe(workspace, lock, tips.get(lock.path()))));
              });
          for (String line : lines) {
            call.io().print(bytes(line) + "\n");
          }
          if (lines.isEmpty() && subcommand.equals("info")) {
            call.io().print(SccsSurvey.nothingEdited(options.has('b'), user));
          }
          return !lines.isEmpty() && subcommand.equals("check") ? ExitStatus.FAILED : ExitStatus.OK;
        });
  }

  private String describe(Workspace workspace, Lock lock, @Nullable Sid tip) {
    boolean onTrunk = lock.branch().equals(RefName.TRUNK);
    return "%12s: being edited: %s %s %s %s"
        .formatted(
            workspace.shown(lock.path()),
            Objects.toString(tip, "-"),
            tip != null && onTrunk ? tip.next() : lock.branch(),
            lock.user(),
            Commentary.stamp(LocalDateTime.ofInstant(lock.since(), call.clock().getZone())));
  }

  private List<Named> filesAt(Workspace workspace, RemoteProject project, List<String> operands)
      throws IOException {
    List<Named> files = new ArrayList<>();
    List<TreeEntry> tree = null;
    for (String operand : operands) {
      Optional<ProjectPath> path = workspace.pathOf(Path.of(ServedSccs.text(operand)));
      if (path.isPresent()
          && !Files.isDirectory(call.resolve(operand), LinkOption.NOFOLLOW_LINKS)) {
        files.add(new Named(workspace.shown(path.get()), workspace.basePathOf(path.get())));
      } else {
        tree = tree == null ? project.tree(workspace.line().at()).entries() : tree;
        tree.stream()
            .map(TreeEntry::path)
            .filter(named(workspace, List.of(operand)))
            .forEach(each -> files.add(new Named(workspace.shown(each), each)));
      }
    }
    return files;
  }

  /**
   * As in an SCCS tree, a folder stands for the files directly in it, unless {@code -R} is given.
   */
  private Predicate<ProjectPath> named(Workspace workspace, List<String> operands)
      throws IOException {
    List<String> prefixes = new ArrayList<>();
    for (String operand : operands) {
      prefixes.add(
          workspace.pathOf(Path.of(ServedSccs.text(operand))).map(path -> path + "/").orElse(""));
    }
    return path ->
        prefixes.stream()
            .anyMatch(
                prefix ->
                    (path + "/").startsWith(prefix)
                        && (recursive || path.value().indexOf('/', prefix.length()) < 0));
  }

  private int classic(
      Path directory, String command, List<String> options, List<String> histories) {
    return Classic.run(
        call.in(directory)
            .of(
                command,
                Stream.of(options, List.of("--"), histories).flatMap(List::stream).toList()));
  }

  private int served(Work work) throws IOException {
    try {
      Gateway gateway = Context.silent(call.directory(), ServedSccs.environment(call)).gateway();
      try (Workspace workspace =
          Workspaces.openToRead(
              call.directory(),
              gateway::project,
              text -> call.io().printError("sccs: " + bytes(text) + "\n"))) {
        int status = work.run(workspace, gateway);
        workspace
            .notices()
            .forEach(notice -> call.io().printError(message(notice.text(), Hints.of(notice))));
        return status;
      }
    } catch (ProblemException | InvalidValueException refusal) {
      ProblemException e =
          refusal instanceof InvalidValueException invalid
              ? ProblemException.of(invalid)
              : (ProblemException) refusal;
      call.io().printError(message(e.problem().detail(), Hints.of(e.problem())));
      return ExitStatus.FAILED;
    }
  }

  private static String bytes(String text) {
    return new String(text.getBytes(UTF_8), ISO_8859_1);
  }

  private static String message(String text, @Nullable String hint) {
    return bytes("sccs: " + text + "\n" + (hint == null ? "" : "hint: " + hint + "\n"));
  }
}
