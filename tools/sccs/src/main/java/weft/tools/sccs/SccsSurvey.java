package weft.tools.sccs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import weft.sccs.format.SccsException;
import weft.sccs.local.Copies;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.PFile;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;

/** {@code sccs info}, {@code check}, {@code tell} and {@code clean}: what is being edited. */
final class SccsSurvey {
  private final FrontEnd front;
  private final String subcommand;
  private final boolean trunkOnly;
  private final Optional<String> user;
  private boolean anyEdited;

  private SccsSurvey(FrontEnd front, String subcommand, boolean trunkOnly, Optional<String> user) {
    this.front = front;
    this.subcommand = subcommand;
    this.trunkOnly = trunkOnly;
    this.user = user;
  }

  static int run(FrontEnd front, String subcommand, List<String> words) throws IOException {
    Options options = Options.parse(attachUser(words), subcommand.equals("clean") ? "b" : "bu?U");
    String me = front.call().caller().login();
    Optional<String> user =
        options.has('U')
            ? Optional.of(me)
            : options.value('u').map(name -> name.isEmpty() ? me : name);
    return new SccsSurvey(front, subcommand, options.has('b'), user).run(options.operands());
  }

  /** POSIX has {@code -u USER}, and older scripts a bare {@code -u}. */
  static List<String> attachUser(List<String> words) {
    List<String> joined = new ArrayList<>();
    for (String word : words) {
      boolean isUser =
          !joined.isEmpty() && joined.getLast().matches("-b?u") && !word.startsWith("-");
      joined.add(isUser ? joined.removeLast() + word : word);
    }
    return joined;
  }

  private int run(List<String> operands) throws IOException {
    Invocation call = front.call();
    List<String> folders =
        front.recursive()
            ? front.foldersBelow(operands)
            : operands.isEmpty()
                ? List.of("")
                : operands.stream().map(operand -> operand.replaceFirst("/*\\z", "/")).toList();
    int status = ExitStatus.OK;
    for (String given : folders) {
      String folder =
          given.replaceFirst("(^|(?<=/))" + Pattern.quote(front.names().folder()) + "/\\z", "");
      String histories = front.names().folderOf(folder);
      if (!Files.isDirectory(call.resolve(histories))) {
        call.complain(histories, new SccsException("sc7", "no such directory"));
        status = Sccs.NO_INPUT;
        continue;
      }
      status =
          Math.max(
              status,
              Operands.forEach(
                  call, Operands.inDirectory(call, histories), file -> visit(folder, file)));
    }
    if (!anyEdited && status == ExitStatus.OK && subcommand.equals("info")) {
      call.io().print(nothingEdited(trunkOnly, user));
    }
    return status == ExitStatus.OK && anyEdited && subcommand.equals("check")
        ? ExitStatus.FAILED
        : status;
  }

  static String nothingEdited(boolean trunkOnly, Optional<String> user) {
    return "Nothing being edited"
        + (trunkOnly ? " (on trunk)" : "")
        + user.map(name -> " by " + name).orElse("")
        + "\n";
  }

  private void visit(String folder, HistoryFile file) throws IOException {
    List<PFile.Edit> edits =
        PFile.read(file).stream()
            .filter(
                edit ->
                    (!trunkOnly || edit.next().isTrunk())
                        && user.map(edit.user()::equals).orElse(true))
            .toList();
    String shown = (front.recursive() ? folder : "") + file.workingName();
    anyEdited |= !edits.isEmpty();
    if (subcommand.equals("tell")) {
      front.call().io().print(edits.isEmpty() ? "" : shown + "\n");
      return;
    }
    for (PFile.Edit edit : edits) {
      front.call().io().print("%12s: being edited: %s\n".formatted(shown, edit.line().strip()));
    }
    if (edits.isEmpty() && subcommand.equals("clean")) {
      clean(folder + file.workingName(), file);
    }
  }

  /**
   * Only what {@code get} can make again goes: not a file that was changed, or whose history is
   * damaged.
   */
  private void clean(String name, HistoryFile file) throws IOException {
    Path working = front.call().resolve(name);
    if (!Files.isRegularFile(working, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    if (!Copies.isCopyOf(file.read(), working)) {
      front.call().warn(name, "kept, since it is not a copy of any revision");
    } else {
      Files.delete(working);
    }
  }
}
