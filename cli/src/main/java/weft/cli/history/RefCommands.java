package weft.cli.history;

import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.options.PointOptions;
import weft.cli.options.ReadTarget;
import weft.model.ProjectName;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.history.NewRef;
import weft.protocol.history.Ref;
import weft.protocol.locks.Lock;
import weft.workspace.client.RemoteProject;

/** The commands that make and list branches and tags. */
public final class RefCommands {
  private RefCommands() {}

  abstract static class OfKind implements Action {
    private final Ref.Kind kind;

    @Parameters(
        paramLabel = "NAME",
        arity = "0..1",
        description = "Without one, it lists them, newest first.")
    @Nullable String ref;

    @Mixin PointOptions when = new PointOptions();

    @Option(
        names = "-r",
        paramLabel = "WHERE",
        description = "As --at. By default, the tip of this workspace's branch.")
    @Nullable String revision;

    @Option(
        names = {"-m", "--message"},
        paramLabel = "TEXT",
        description = "A comment.")
    @Nullable String comment;

    @Option(
        names = "--project",
        paramLabel = "PROJECT",
        description = "For use outside a workspace.")
    @Nullable ProjectName name;

    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    OfKind(Ref.Kind kind) {
      this.kind = kind;
    }

    /** Whether the listing shows it. */
    boolean lists(Ref each) {
      return true;
    }

    /** For an option that changes a branch or tag that is there. */
    RefName existing(String option) {
      if (ref == null || comment != null || revision != null || when.at(RefName.TRUNK) != null) {
        throw Problem.Kind.INVALID.because(
            option + " takes a name, and no comment or point", "write " + option + " NAME");
      }
      return new RefName(ref);
    }

    int report(Context context, Ref changed, String text) throws IOException {
      if (json) {
        context.terminal().json(Stream.of(changed));
      } else {
        context.terminal().line(text);
      }
      return OK;
    }

    @Override
    public int run(Context context) throws IOException {
      when.alsoAt(revision);
      ReadTarget reading = ReadTarget.of(context, name);
      Terminal terminal = context.terminal();
      if (ref == null) {
        if (comment != null || when.at(RefName.TRUNK) != null) {
          throw Problem.Kind.INVALID.because(
              "the new " + Terminal.word(kind) + " has no name",
              "give one, or no options to list them");
        }
        list(terminal, reading);
        return OK;
      }
      Ref made =
          reading.project().addRef(new NewRef(new RefName(ref), kind, reading.at(when), comment));
      if (json) {
        terminal.json(Stream.of(made));
      } else {
        terminal.line(
            "Made "
                + Terminal.word(kind)
                + " "
                + made.name()
                + " from "
                + made.branch()
                + " at changeset "
                + made.changeset()
                + (kind == Ref.Kind.BRANCH
                    ? "; `weft update --at " + made.name() + "` switches a workspace to it"
                    : ""));
      }
      return OK;
    }

    private void list(Terminal terminal, ReadTarget reading) throws IOException {
      Stream<Ref> refs =
          reading.project().refs().filter(each -> each.kind() == kind && lists(each));
      if (json) {
        terminal.json(refs);
        return;
      }
      Function<RefName, String> marked =
          each -> each + (name == null && each.equals(reading.line().branch()) ? " *" : "");
      Stream<List<String>> trunk =
          kind == Ref.Kind.BRANCH
              ? Stream.of(List.of(marked.apply(RefName.TRUNK), "", "", "", ""))
              : Stream.empty();
      terminal.table(
          List.of(kind.name(), "FROM", "MADE", "BY", "COMMENT"),
          Stream.concat(
                  refs.map(
                      each ->
                          List.of(
                              marked.apply(each.name()) + (each.closed() ? " (closed)" : ""),
                              each.branch() + "@" + each.changeset(),
                              Terminal.time(each.time()),
                              each.author(),
                              each.comment().lines().findFirst().orElse(""))),
                  trunk)
              .toList());
    }
  }

  @Command(
      name = "branch",
      description = "Make a branch, or list them with a * on this workspace's.")
  public static final class Branch extends OfKind {
    @Option(
        names = "--close",
        description = "Close the branch NAME. It stays readable, but takes no check-in.")
    boolean close;

    @Option(names = "--reopen", description = "Open it again.")
    boolean reopen;

    @Option(names = "--all", description = "List the closed branches too.")
    boolean all;

    Branch() {
      super(Ref.Kind.BRANCH);
    }

    @Override
    boolean lists(Ref each) {
      return all || !each.closed();
    }

    @Override
    public int run(Context context) throws IOException {
      if (close && reopen) {
        throw Problem.Kind.INVALID.because(
            "--close and --reopen exclude each other", "give one of them");
      } else if (!close && !reopen) {
        return super.run(context);
      }
      RefName branch = existing(close ? "--close" : "--reopen");
      RemoteProject project = context.project(name);
      Ref changed =
          close
              ? project.history().closeBranch(project.name(), branch)
              : project.history().reopenBranch(project.name(), branch);
      for (Lock lock : close && !json ? project.locks() : List.<Lock>of()) {
        if (lock.branch().equals(branch)) {
          context.terminal().line(lock.user() + " still holds " + lock.path() + " on " + branch);
        }
      }
      return report(context, changed, branch + (close ? " is closed" : " is open"));
    }
  }

  @Command(name = "tag", description = "Give a point of the history a name, or list the tags.")
  public static final class Tag extends OfKind {
    @Option(names = "--remove", description = "Remove the tag NAME. It is for administrators.")
    boolean remove;

    Tag() {
      super(Ref.Kind.TAG);
    }

    @Override
    public int run(Context context) throws IOException {
      if (!remove) {
        return super.run(context);
      }
      RemoteProject project = context.project(name);
      Ref tag = project.history().removeTag(project.name(), existing("--remove"));
      return report(
          context,
          tag,
          "Removed the tag "
              + tag.name()
              + ", which marked "
              + tag.branch()
              + "@"
              + tag.changeset());
    }
  }
}
