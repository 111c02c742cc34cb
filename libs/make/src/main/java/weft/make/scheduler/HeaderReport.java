package weft.make.scheduler;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.make.graph.Disk;
import weft.make.makefile.Names;

/** The file in which compilers list the headers that they read, if SUNPRO_DEPENDENCIES names it. */
final class HeaderReport implements AutoCloseable {
  private static final String WORD = "((?:[^\\s;&|\"'\\\\]|\\\\.|\"[^\"]*+\"|'[^']*+')++)";
  private static final Pattern NAMED_REPORT = Pattern.compile("\\s(?:-MF\\s*|-Wp,-MM?D,)" + WORD);
  private static final Pattern OUTPUT = Pattern.compile("\\s-o\\s*" + WORD);

  private final Disk disk;
  private final Path file;
  private final StringBuilder ownReports = new StringBuilder();

  HeaderReport(Disk disk) throws IOException {
    this.disk = disk;
    file = Files.createTempFile("dmake", ".d");
  }

  Map<String, String> in(Map<String, String> environment) {
    Map<String, String> more = new LinkedHashMap<>(environment);
    more.put("SUNPRO_DEPENDENCIES", FileNames.of(file) + " target");
    return more;
  }

  /** Before any command runs: now, by the clock that dates files. */
  long started() throws IOException {
    return Files.getLastModifiedTime(file).to(NANOSECONDS);
  }

  /** Given -MD or -MMD, a compiler writes to a file of the command's choice, and not to ours. */
  void addOwnReportsOf(String command, String target) throws IOException {
    if (!command.contains("-MD") && !command.contains("-MMD")) {
      return;
    }
    List<String> names = new ArrayList<>();
    Matcher named = NAMED_REPORT.matcher(command);
    while (named.find()) {
      names.add(unquoted(named.group(1)));
    }
    if (names.isEmpty()) {
      Matcher output = OUTPUT.matcher(command);
      String made = output.find() ? unquoted(output.group(1)) : FileNames.baseName(target);
      names.add(
          made.substring(0, made.length() - Names.extension(FileNames.baseName(made)).length())
              + ".d");
    }
    for (String name : names) {
      String place = placeOf(name, target);
      if (place != null) {
        ownReports.append('\n').append(Files.readString(disk.path(place), ISO_8859_1));
      }
    }
  }

  private static String unquoted(String word) {
    return word.replaceAll("[\"']|\\\\(?= )", "");
  }

  /** Those that exist. */
  List<String> headers(String target) throws IOException {
    Set<String> headers = new LinkedHashSet<>();
    String reports = Files.readString(file, ISO_8859_1) + ownReports;
    for (String line : reports.replace("\\\n", " ").split("\n", -1)) {
      for (String word : line.substring(line.indexOf(':') + 1).split("(?<!\\\\)[ \t]+", -1)) {
        String name = word.replace("\\ ", " ").replace("\\#", "#").replace("$$", "$");
        String place = placeOf(name, target);
        if (place != null) {
          headers.add(Names.normal(place));
        }
      }
    }
    return List.copyOf(headers);
  }

  /** A name that is not there is tried beside the target, for "cd sub; cc". */
  private @Nullable String placeOf(String name, String target) throws IOException {
    for (String place : List.of(name, FileNames.folderOf(target) + name)) {
      if (name.indexOf('\0') < 0 && Files.isRegularFile(disk.path(place))) {
        return place;
      }
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    Files.deleteIfExists(file);
  }
}
