package weft.tools.sccs.invocation;

import java.io.IOException;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.SavedText;
import weft.sccs.SFile;
import weft.sccs.format.Commentary;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;

/**
 * The MRs and comment of a change: from {@code -m} and {@code -y}, or asked for, once for all
 * files.
 */
public final class Reasons {
  private static final int MAX_ANSWER = 1024 * 1024;

  private final Invocation call;
  private final Options options;
  private @Nullable String mrs;
  private @Nullable String comment;
  private boolean unusable;

  public Reasons(Invocation call, Options options) throws SccsException {
    this.call = call;
    this.options = options;
    mrs = options.value('m').orElse(null);
    comment = options.value('y').orElse(null);
    if (comment == null && options.operands().contains("-")) {
      throw new SccsException("cm8", "-y is needed when standard input lists the files");
    }
  }

  /** Asks for what the command line left out. MRs are wanted only if the file has the v flag. */
  public Commentary about(SFile file) throws IOException {
    boolean wanted = file.flags().containsKey('v');
    if (wanted && mrs == null && !options.operands().contains("-")) {
      mrs = ask("MRs? ");
    }
    return commentary(call, mrs == null || !(wanted || options.has('m')) ? "" : mrs, comment());
  }

  public String comment() throws IOException {
    if (comment == null) {
      comment = ask("comments? ");
    }
    return comment;
  }

  public static Commentary commentary(Invocation call, String mrs, String comment) {
    List<String> lines = new ArrayList<>(List.of(comment.split("\n", -1)));
    if (lines.getLast().isEmpty()) {
      lines.removeLast();
    }
    return new Commentary(
        call.caller().login(),
        ZonedDateTime.now(call.clock()),
        mrs.isEmpty()
            ? List.of()
            : Stream.of(mrs.split("\\s", -1)).filter(mr -> !mr.isEmpty()).toList(),
        lines);
  }

  /** Runs the v flag's program, if it names one, on the working file's name and the MRs. */
  public static void validate(
      Invocation call, HistoryFile file, Optional<String> flag, List<String> mrs)
      throws IOException {
    if (mrs.isEmpty()) {
      return;
    }
    String program =
        flag.orElseThrow(() -> new SccsException("de3", "it takes no MRs, since it has no v flag"))
            .strip();
    List<String> words = new ArrayList<>(List.of(program, file.workingName()));
    words.addAll(mrs);
    int status = program.isEmpty() ? 0 : Programs.run(call, words);
    if (status != 0) {
      throw new SccsException(
          "de7", "the MRs are not valid: " + program + " exited with " + status);
    }
  }

  /** Reads up to a newline that has no backslash before it. */
  private String ask(String prompt) throws IOException {
    requireUsable();
    if (call.io().isInteractive()) {
      call.io().print(prompt);
      call.io().flush();
    }
    StringBuilder answer = new StringBuilder();
    for (int b = call.io().in().read(); b >= 0; b = call.io().in().read()) {
      unusable = b == 0 || answer.length() == MAX_ANSWER;
      requireUsable();
      if (b == '\n') {
        dropLast(answer, '\r');
        if (!dropLast(answer, '\\')) {
          break;
        }
      }
      answer.append((char) b);
    }
    return SavedText.withoutMark(answer.toString());
  }

  /** After one bad answer, the rest of the input must not pass as the next file's. */
  private void requireUsable() throws SccsException {
    if (unusable) {
      throw new SccsException("de8", "the answer on standard input has a NUL, or is over 1 MiB");
    }
  }

  private static boolean dropLast(StringBuilder text, char last) {
    boolean there = !text.isEmpty() && text.charAt(text.length() - 1) == last;
    text.setLength(text.length() - (there ? 1 : 0));
    return there;
  }
}
