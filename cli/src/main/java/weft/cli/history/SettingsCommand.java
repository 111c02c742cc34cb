package weft.cli.history;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.SequencedSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.history.ProjectSettings;
import weft.workspace.client.RemoteProject;

/** Shows and changes a project's settings and policies. */
@Command(
    name = "settings",
    description = "Show a project's settings. Its administrator can change them.")
public final class SettingsCommand implements Action {
  @Parameters(paramLabel = "PROJECT", arity = "0..1", description = "By default, this workspace's.")
  @Nullable ProjectName name;

  @Option(
      names = "--joint",
      negatable = true,
      description = "Let several workspaces lock one text file, and merge before they check in.")
  @Nullable Boolean joint;

  @Option(
      names = "--no-merge",
      paramLabel = "PATTERN",
      description = "Never merge such files, and lock them on all branches. Can be repeated.")
  List<String> neverMerged = new ArrayList<>();

  @Option(
      names = "--merge",
      paramLabel = "PATTERN",
      description = "Merge such files after all, if they are text. Can be repeated.")
  List<String> merged = new ArrayList<>();

  @Option(
      names = "--comment-pattern",
      paramLabel = "REGEX",
      description = "Each check-in's comment must have a match. An empty one ends that.")
  @Nullable String commentPattern;

  @Option(
      names = "--protect",
      paramLabel = "BRANCH",
      description = "Let only administrators change that branch. Can be repeated.")
  List<String> protect = new ArrayList<>();

  @Option(names = "--unprotect", paramLabel = "BRANCH", description = "End that. Can be repeated.")
  List<String> unprotect = new ArrayList<>();

  @Option(names = "--require-mr", negatable = true, description = "Each check-in must give an MR.")
  @Nullable Boolean requiresMrs;

  @Override
  public int run(Context context) throws IOException {
    RemoteProject project = context.project(name);
    Policies old = project.policies();
    Policies wanted = changed(old);
    if (!wanted.equals(old)) {
      project.history().changePolicies(project.name(), wanted);
    }
    if (joint != null) {
      project.setSettings(new ProjectSettings(joint));
    }
    Terminal terminal = context.terminal();
    terminal.line("joint editing: " + (project.settings().joint() ? "on" : "off"));
    terminal.line(
        "never merged: the built-in formats"
            + (wanted.noMerge().isEmpty() ? "" : ", then " + String.join(" ", wanted.noMerge())));
    terminal.line(
        "comments must match: " + Objects.requireNonNullElse(wanted.commentPattern(), "nothing"));
    terminal.line(
        "protected branches: "
            + (wanted.protectedBranches().isEmpty()
                ? "none"
                : wanted.protectedBranches().stream()
                    .map(RefName::value)
                    .collect(Collectors.joining(" "))));
    terminal.line("MRs: " + (wanted.requiresMrs() ? "required" : "optional"));
    return OK;
  }

  private Policies changed(Policies old) {
    SequencedSet<String> patterns = new LinkedHashSet<>(old.noMerge());
    for (String pattern : neverMerged) {
      patterns.remove("!" + spelt(pattern));
      patterns.addLast(spelt(pattern));
    }
    for (String pattern : merged) {
      patterns.remove(spelt(pattern));
      patterns.addLast("!" + spelt(pattern));
    }
    SequencedSet<RefName> branches = new LinkedHashSet<>(old.protectedBranches());
    protect.forEach(branch -> branches.add(new RefName(branch)));
    for (String branch : unprotect) {
      if (!branches.remove(new RefName(branch))) {
        throw Problem.Kind.NOT_FOUND.because(
            branch + " is not protected", "`weft settings` shows which branches are");
      }
    }
    return new Policies(
        List.copyOf(patterns),
        commentPattern == null
            ? old.commentPattern()
            : commentPattern.isEmpty() ? null : commentPattern,
        List.copyOf(branches),
        Objects.requireNonNullElse(requiresMrs, old.requiresMrs()),
        old.closed());
  }

  /** As people type it on either system. */
  private static String spelt(String pattern) {
    return pattern.strip().replace('\\', '/').replaceFirst("^\\./", "/");
  }
}
