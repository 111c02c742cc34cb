package weft.tools.cdrtools;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import weft.files.SavedText;

/** Asks on the terminal. An empty answer takes the value that the question shows. */
record Questions(ToolOutput console) {
  private static final int LONGEST = 4096;

  String fileName() throws IOException {
    console.tell("Enter filename [disk.out]: ");
    String name = line().orElseThrow(() -> new EOFException("no file was named; give f=FILE"));
    return name.isEmpty() ? "disk.out" : name;
  }

  boolean yes(String question) throws IOException {
    console.print("%s ", question);
    return line().orElseThrow(Questions::ended).matches("(?i)y(es)?");
  }

  long number(String question, long usual, long least, long most) throws IOException {
    return numberUnlessEnded(question, usual, least, most).orElseThrow(Questions::ended);
  }

  OptionalLong numberUnlessEnded(String question, long usual, long least, long most)
      throws IOException {
    console.print("%s %d (%d - %d)/<cr>:", question, usual, least, most);
    Optional<String> answer = line();
    if (answer.isEmpty()) {
      return OptionalLong.empty();
    }
    String text = answer.get().isEmpty() ? Long.toString(usual) : answer.get();
    // Asking again would put a script's later answers to the wrong questions.
    if (!text.matches("\\d{1,12}") || Long.parseLong(text) < least || Long.parseLong(text) > most) {
      throw new IOException("'" + text + "' is not a whole number from " + least + " to " + most);
    }
    return OptionalLong.of(Long.parseLong(text));
  }

  private static EOFException ended() {
    return new EOFException("the input ended before the last question, so nothing was copied");
  }

  /**
   * Waits on another thread, since Ctrl-C does not end a read. It takes no byte past the line's
   * end.
   */
  private Optional<String> line() throws IOException {
    FutureTask<Optional<String>> answer = new FutureTask<>(this::readLine);
    Thread.ofPlatform().daemon().start(answer);
    while (!answer.isDone()) {
      console.requireUninterrupted();
      LockSupport.parkNanos(20_000_000);
    }
    if (answer.state() == Future.State.FAILED) {
      throw new IOException(
          "standard input: " + answer.exceptionNow().getMessage(), answer.exceptionNow());
    }
    return answer.resultNow();
  }

  private Optional<String> readLine() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    int next = console.in().read();
    for (; next >= 0 && next != '\n'; next = console.in().read()) {
      if (line.size() == LONGEST) {
        throw new IOException("an answer has at most " + LONGEST + " bytes");
      }
      line.write(next);
    }
    return next < 0 && line.size() == 0
        ? Optional.empty()
        : Optional.of(SavedText.decode(line.toByteArray()).strip());
  }
}
