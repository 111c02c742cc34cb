package weft.cli.context;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Platform;
import weft.model.RefName;
import weft.protocol.Json;

/** Standard output and error. Unlike System.out, a write that fails is an error. */
public final class Terminal {

  private OutputStream out;
  private @Nullable Process pager;
  private final OutputStream err;
  private final boolean interactive;
  private InputStream in = InputStream.nullInputStream();
  private @Nullable BufferedReader answers;

  /** A Windows console has its own code page. Everything else gets UTF-8. */
  private Charset outCharset = UTF_8;

  private Charset errCharset = UTF_8;

  public Terminal(OutputStream out, OutputStream err, boolean interactive) {
    this.out = new BufferedOutputStream(out, 1 << 16);
    this.err = err;
    this.interactive = interactive;
  }

  public static Terminal standard() {
    Terminal terminal =
        new Terminal(
            new FileOutputStream(FileDescriptor.out),
            new FileOutputStream(FileDescriptor.err),
            isTerminal(2));
    terminal.in = System.in;
    if (Platform.WINDOWS && terminal.interactive) {
      terminal.outCharset = System.out.charset();
      terminal.errCharset = System.err.charset();
    }
    return terminal;
  }

  /** Apart, so that a command that prints no time does not wait for it. */
  private static final class Times {
    static final DateTimeFormatter FORM =
        DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss xx", Locale.ROOT);
  }

  /** Work that may take long. */
  public interface Work<T> {
    T run() throws IOException;
  }

  /** For content, which is written untouched. */
  public OutputStream bytes() {
    return out;
  }

  public void line(String text) throws IOException {
    out.write((printable(text) + "\n").getBytes(outCharset));
  }

  public void flush() throws IOException {
    out.flush();
  }

  /** Whether standard output goes to a terminal too. Only Linux and macOS get a pager. */
  boolean showsOutput() {
    return interactive && !Platform.WINDOWS && isTerminal(1);
  }

  void pipeTo(Process program) throws IOException {
    out.flush();
    pager = program;
    out = program.getOutputStream();
  }

  void filter(UnaryOperator<OutputStream> filter) {
    out = filter.apply(out);
  }

  /** Ends the output, and waits until the user has left the pager. */
  public void finish() throws IOException {
    Process running = pager;
    if (running == null) {
      out.flush();
      return;
    }
    pager = null;
    try {
      out.close();
    } catch (IOException _) {
      // The user has left before the end.
    }
    out = OutputStream.nullOutputStream();
    // The shell's status for a program that it cannot run.
    if (Set.of(126, 127).contains(running.onExit().join().exitValue())) {
      throw new IOException("the pager cannot be run; check WEFT_PAGER and PAGER");
    }
  }

  /** Streams one JSON array. */
  public void json(Stream<?> items) throws IOException {
    json(items.iterator());
  }

  public void json(Iterator<?> items) throws IOException {
    String before = "[\n";
    for (; items.hasNext(); before = ",\n") {
      out.write((before + Json.write(items.next())).getBytes(UTF_8));
    }
    out.write((before.startsWith("[") ? "[]\n" : "\n]\n").getBytes(UTF_8));
  }

  /** Columns as wide as their widest cell. With no rows, it prints nothing. */
  public void table(List<String> heading, List<List<String>> rows) throws IOException {
    List<List<String>> all =
        rows.isEmpty() ? rows : Stream.concat(Stream.of(heading), rows.stream()).toList();
    int[] widths =
        IntStream.range(0, heading.size())
            .map(
                column ->
                    all.stream()
                        .mapToInt(row -> printable(row.get(column)).length())
                        .max()
                        .orElse(0))
            .toArray();
    for (List<String> row : all) {
      line(
          IntStream.range(0, widths.length)
              .mapToObj(column -> padded(printable(row.get(column)), widths[column] + 2))
              .collect(Collectors.joining())
              .stripTrailing());
    }
  }

  /** To standard error. Each line of {@code text} gets the prefix. */
  public void problem(String text, @Nullable String hint) {
    try {
      finish();
    } catch (IOException e) {
      // What is being reported is most likely this very failure.
    }
    text.lines().forEach(line -> toError("weft: " + printable(line) + "\n"));
    if (hint != null) {
      toError("hint: " + printable(hint) + "\n");
    }
  }

  /** Whether a question would be seen, and its answer typed. */
  public boolean hasPerson() {
    return interactive && isTerminal(0);
  }

  /** Reads one line of standard input. Empty at its end. */
  public Optional<String> ask(String question) throws IOException {
    flush();
    toError(question);
    if (answers == null) {
      answers = new BufferedReader(new InputStreamReader(in, UTF_8));
    }
    return Optional.ofNullable(answers.readLine());
  }

  /** On a terminal, shows {@code doing} and the time so far until the work ends. */
  public <T> T during(String doing, Work<T> work) throws IOException {
    return during(() -> doing, work);
  }

  public <T> T during(Supplier<String> doing, Work<T> work) throws IOException {
    flush();
    if (!interactive) {
      return work.run();
    }
    AtomicInteger seconds = new AtomicInteger();
    try (var ticker = Executors.newSingleThreadScheduledExecutor()) {
      var _ =
          ticker.scheduleAtFixedRate(
              () -> overwrite(printable(doing.get()) + " ... " + seconds.incrementAndGet() + " s"),
              1,
              1,
              TimeUnit.SECONDS);
      return work.run();
    } finally {
      if (seconds.get() > 0) {
        overwrite("");
      }
    }
  }

  /** Older Windows consoles know no escape sequences. */
  private void overwrite(String line) {
    toError("\r" + (Platform.WINDOWS ? padded(line, 79) + "\r" : line + "\033[K"));
  }

  public static String time(Instant instant) {
    return Times.FORM.format(instant.atZone(ZoneId.systemDefault()));
  }

  public static String word(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Spaces follow it. {@link String#format} would first load the locale's data. */
  public static String padded(String text, int width) {
    return text + " ".repeat(Math.max(0, width - text.length()));
  }

  /** Nothing for the trunk. */
  public static String on(RefName branch) {
    return branch.equals(RefName.TRUNK) ? "" : " on " + branch;
  }

  /** Other people's names and comments must not move the cursor or forge a line. */
  public static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    text.chars()
        .forEach(
            c ->
                shown.append(
                    Character.isISOControl(c) && c != '\t'
                        ? "\\x" + HexFormat.of().toHexDigits((byte) c)
                        : String.valueOf((char) c)));
    return shown.toString();
  }

  private void toError(String text) {
    try {
      err.write(text.getBytes(errCharset));
    } catch (IOException e) {
      // There is nowhere left to say it; the exit status still tells.
    }
  }

  @SuppressWarnings("SystemConsoleNull") // It is null where there is no terminal.
  private static boolean isTerminal(int descriptor) {
    if (!Platform.LINUX) {
      return System.console() != null && System.console().isTerminal();
    }
    try {
      String device =
          Files.readSymbolicLink(Path.of("/proc/self/fd", Integer.toString(descriptor))).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return false;
    }
  }
}
