package weft.tools.sccs.invocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import weft.sccs.local.Caller;

/**
 * The real process's arguments, variables and directory, from /proc, where they are still bytes.
 */
public final class ThisProcess {
  /** The launcher sets LC_ALL for the JVM's sake, and keeps the user's here, after a "=". */
  private static final String USERS_LOCALE = "WEFT_LC_ALL";

  private ThisProcess() {}

  /** {@code count} is how many words follow the main class: the command's name and arguments. */
  public static Invocation invocation(int count) throws IOException {
    List<String> words = lastWords(count);
    Stdio io =
        new Stdio(
            new FileInputStream(FileDescriptor.in),
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            inputIsTerminal());
    return new Invocation(
        words.getFirst(),
        words.subList(1, count),
        directory(),
        environment(),
        Caller.ofThisProcess(),
        new LocalClock(),
        io);
  }

  /** Finds the machine's zone only when asked, since that takes longer than most commands. */
  private static final class LocalClock extends Clock {
    @Override
    public ZoneId getZone() {
      return ZoneId.systemDefault();
    }

    @Override
    public Clock withZone(ZoneId zone) {
      return Clock.system(zone);
    }

    @Override
    public Instant instant() {
      return Instant.now();
    }
  }

  public static List<String> lastWords(int count) throws IOException {
    List<String> all = words("cmdline");
    return all.subList(all.size() - count, all.size());
  }

  public static Path directory() throws IOException {
    return Files.readSymbolicLink(Path.of("/proc/self/cwd"));
  }

  public static Map<String, String> environment() throws IOException {
    Map<String, String> variables = new HashMap<>();
    for (String variable : words("environ")) {
      int equals = variable.indexOf('=');
      if (equals > 0) {
        variables.putIfAbsent(variable.substring(0, equals), variable.substring(equals + 1));
      }
    }
    String locale = variables.remove(USERS_LOCALE);
    if (locale != null && locale.isEmpty()) {
      variables.remove("LC_ALL");
    } else if (locale != null) {
      variables.put("LC_ALL", locale.substring(1));
    }
    return variables;
  }

  private static List<String> words(String file) throws IOException {
    List<String> words =
        List.of(
            new String(Files.readAllBytes(Path.of("/proc/self", file)), ISO_8859_1)
                .split("\0", -1));
    return words.subList(0, words.size() - 1);
  }

  private static boolean inputIsTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/0")).toString();
      return device.startsWith("/dev/pts/")
          || device.startsWith("/dev/tty")
          || device.equals("/dev/console");
    } catch (IOException e) {
      return false;
    }
  }
}
