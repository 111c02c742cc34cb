package weft.cli.workspace;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import weft.cli.context.Context;
import weft.cli.context.Terminal;
import weft.cli.context.UserProgram;
import weft.cli.context.WorkspaceSession;
import weft.files.Durable;
import weft.files.SavedText;
import weft.protocol.Problem;
import weft.workspace.state.PathScope;
import weft.workspace.state.Tracked;
import weft.workspace.state.WorkspaceReason;

/** A check-in's comment from the user's editor. It is kept until a check-in has taken it. */
final class CommentDraft {
  private static final String END =
      "--- This line and those below it are not part of the comment. ---";
  private static final int MOST_LISTED = 200;

  private final Path file;
  private final String text;

  private CommentDraft(Path file, String text) {
    this.file = file;
    this.text = text;
  }

  /** Other commands can use the workspace while the editor is open. */
  static CommentDraft edit(Context context, List<Path> paths) throws IOException {
    UserProgram editor =
        UserProgram.named(context, "VISUAL", "EDITOR")
            .orElseThrow(
                () ->
                    Problem.Kind.INVALID.because(
                        "the check-in has no comment",
                        "give -m TEXT, or name your editor in VISUAL or EDITOR"));
    Path file =
        WorkspaceSession.read(
            context,
            here -> {
              Path draft = here.workspace().files().own("comment.txt");
              StringJoiner lines =
                  new StringJoiner(System.lineSeparator(), "", System.lineSeparator());
              lines.add(Files.exists(draft) ? read(draft) : "").add(END);
              List<String> changed = changedIn(here, here.scope(paths));
              if (changed.isEmpty() && here.workspace().pendingMerge().isEmpty()) {
                throw Problem.Kind.INVALID.because(
                    "there is nothing to check in", WorkspaceReason.NOTHING_TO_CHECK_IN);
              }
              changed.stream().limit(MOST_LISTED).forEach(lines::add);
              Durable.replace(draft, lines.toString().getBytes(UTF_8));
              return draft;
            });
    int status = editor.run(file);
    if (status != 0) {
      throw editor.failure(
          status, "nothing was committed; what you saved is offered again next time");
    }
    String text = read(file);
    if (text.isEmpty()) {
      throw Problem.Kind.INVALID.because(
          "the comment is empty, so nothing was committed",
          "write it above the marked line, and save the file");
    }
    return new CommentDraft(file, text);
  }

  String text() {
    return text;
  }

  void discard() throws IOException {
    Files.deleteIfExists(file);
  }

  private static List<String> changedIn(WorkspaceSession here, PathScope scope) throws IOException {
    List<String> names = new ArrayList<>();
    for (Tracked each : here.workspace().suspects().filter(scope::holds).toList()) {
      if (here.workspace().isRemoved(each) || here.workspace().isChanged(each)) {
        names.add(Terminal.printable(here.shown(each.path())));
      }
    }
    return names;
  }

  private static String read(Path file) throws IOException {
    return SavedText.decode(Files.readAllBytes(file))
        .lines()
        .takeWhile(line -> !line.strip().equals(END))
        .collect(Collectors.joining("\n"))
        .strip();
  }
}
