package weft.tools.cdrtools;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import weft.files.SavedText;

/** The machine's settings for drives: variables, and a label for each drive. */
final class Defaults {
  private static final int LARGEST_FILE = 1 << 20;

  private final ToolOutput console;
  private final Map<String, String> entries = new HashMap<>();

  /** What a label stands for. The others are empty where it leaves them to the general settings. */
  record Drive(
      String device, Optional<String> speed, Optional<String> fifo, Optional<String> options) {}

  /** Debian's readom has its own file. */
  Defaults(ToolOutput console) throws IOException {
    this.console = console;
    Path file =
        console
            .etc()
            .resolve(console.command().equals("readom") ? "wodim.conf" : "default/cdrecord");
    if (!Files.exists(file)) {
      return;
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(LARGEST_FILE);
    }
    SavedText.decode(bytes)
        .replace('\u00A0', ' ')
        .lines()
        .map(String::strip)
        .filter(line -> !line.startsWith("#") && line.contains("="))
        .map(line -> line.split("=", 2))
        .forEach(
            entry ->
                entries.putIfAbsent(entry[0].strip().toLowerCase(Locale.ROOT), entry[1].strip()));
  }

  /** From the environment, or else from the file. */
  Optional<String> variable(String name) {
    return console.variable(name).or(() -> inFile(name));
  }

  Optional<String> inFile(String name) {
    return Optional.ofNullable(entries.get(name.toLowerCase(Locale.ROOT)))
        .filter(value -> !value.isEmpty());
  }

  /** A name with none of {@code ,/@:} is a label. */
  Drive drive(Optional<String> given) throws IOException {
    String name = given.or(() -> variable("CDR_DEVICE")).orElse("");
    if (name.isEmpty() || name.matches("(?s).*[,/@:].*|ATAPI|ATA")) {
      return new Drive(name, Optional.empty(), Optional.empty(), Optional.empty());
    }
    List<String> fields =
        List.of(
            inFile(name)
                .orElseThrow(
                    () ->
                        new IOException(
                            "'"
                                + name
                                + "' is no drive's label in the settings; give a path such as /dev/sr0, BUS,TARGET,LUN, or sim:FILE"))
                .split("\\s+", -1));
    IntFunction<Optional<String>> field =
        index ->
            fields.stream()
                .skip(index)
                .findFirst()
                .filter(value -> !value.equals("-1") && !value.equals("\"\""));
    return new Drive(fields.getFirst(), field.apply(1), field.apply(2), field.apply(3));
  }
}
