package weft.tools.sccs.commands;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import weft.files.FileNames;
import weft.files.SavedText;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;

/**
 * How sccslog gets from its operands to s-files, and from those to the names that it shows. Each
 * directory is empty or ends with a slash.
 *
 * @param base what -C puts before each name
 * @param subdirectory where s-files are kept, seen from their working files
 * @param workingNames whether the operands name working files, as they do after most forms of -N
 */
record LogNames(String base, String subdirectory, boolean workingNames) {
  static LogNames of(Options options) throws SccsException {
    String base = asDirectory(options.value('C').orElse(""));
    if (!options.has('N')) {
      return new LogNames(base, asDirectory(options.value('p').orElse("SCCS")), false);
    }
    String bulk = options.values('N').getLast();
    if (bulk.matches("(?s)[-+, ].*")) {
      throw new SccsException("cm9", "-N takes no flag such as \"" + bulk.charAt(0) + "\" here");
    }
    boolean histories = FileNames.baseName(bulk).equals("s.");
    return new LogNames(base, histories ? FileNames.folderOf(bulk) : asDirectory(bulk), !histories);
  }

  private static String asDirectory(String name) {
    return name.isEmpty() || name.endsWith("/") ? name : name + "/";
  }

  List<String> histories(Invocation call, List<String> operands, char separator)
      throws IOException {
    if (!workingNames || operands.isEmpty()) {
      return Operands.expand(call, operands, separator);
    }
    List<String> names = new ArrayList<>();
    for (String operand : operands) {
      for (String name : operand.equals("-") ? listed(call, separator) : List.of(operand)) {
        if (Files.isDirectory(call.resolve(name))) {
          String kept = asDirectory(name) + subdirectory;
          names.addAll(
              Operands.inDirectory(call, Files.isDirectory(call.resolve(kept)) ? kept : name));
        } else {
          names.add(FileNames.folderOf(name) + subdirectory + "s." + FileNames.baseName(name));
        }
      }
    }
    return names;
  }

  private static List<String> listed(Invocation call, char separator) throws IOException {
    List<String> names = new ArrayList<>();
    for (String line = call.io().readUntil(separator);
        line != null;
        line = call.io().readUntil(separator)) {
      if (line.indexOf(0) >= 0) {
        throw new SccsException("cm4", "the list of files on standard input has a NUL byte");
      }
      String name = separator == '\n' ? SavedText.withoutMark(line).replaceAll("\r\\z", "") : line;
      if (!name.isEmpty()) {
        names.add(name);
      }
    }
    return names;
  }

  /** The working file's path: {@code lib/main.c} for {@code lib/SCCS/s.main.c}. */
  String shown(HistoryFile history) {
    String folder = FileNames.folderOf(history.name());
    if (("/" + folder).endsWith("/" + subdirectory)) {
      folder = folder.substring(0, folder.length() - subdirectory.length());
    }
    String name = folder.replaceFirst("^(?:\\./+)++", "") + history.workingName();
    return name.startsWith("/") ? name : base.replaceFirst("^(?:\\./+)++", "") + name;
  }
}
