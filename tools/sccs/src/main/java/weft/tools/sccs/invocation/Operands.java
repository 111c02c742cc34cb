package weft.tools.sccs.invocation;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import weft.files.FileNames;
import weft.files.IoErrors;
import weft.files.SavedText;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.SccsFolders;

/** The s-files that a command was given: by name, by directory, or as lines of standard input. */
public final class Operands {
  private static final int LONG_LIST = 100;

  private Operands() {}

  /** What a command does with one s-file. */
  public interface Work {
    void on(HistoryFile file) throws IOException;
  }

  /**
   * Works on each in turn. One that fails is reported and does not stop the rest. Returns the exit
   * status.
   */
  public static int forEach(Invocation call, List<String> names, Work work) {
    int status = ExitStatus.OK;
    for (String name : names) {
      try {
        work.on(HistoryFile.named(call.directory(), name));
      } catch (IOException e) {
        call.complain(name, e);
        status = ExitStatus.FAILED;
      }
    }
    return status;
  }

  /**
   * Replaces each directory by its s-files, sorted, and {@code -} by the lines of standard input.
   * From those two, names that are not s-files' are passed over in silence, as POSIX says.
   */
  public static List<String> expand(Invocation call, List<String> operands) throws IOException {
    return expand(call, operands, '\n');
  }

  public static List<String> expand(Invocation call, List<String> operands, char separator)
      throws IOException {
    if (operands.isEmpty()) {
      throw new SccsException("cm3", "no SCCS file was named");
    }
    List<String> names = new ArrayList<>();
    for (String operand : operands) {
      if (operand.equals("-")) {
        for (String name : listed(call, separator, UnaryOperator.identity())) {
          add(call, name, names);
        }
      } else if (isDirectory(call, operand, operands.size())) {
        names.addAll(inDirectory(call, operand));
      } else {
        names.add(operand);
      }
    }
    return names;
  }

  /** In a long list, an s-file's name is taken at its word, which saves a look at each. */
  private static boolean isDirectory(Invocation call, String name, int listed) {
    return !name.isEmpty()
        && (listed < LONG_LIST || !HistoryFile.isHistoryName(FileNames.baseName(name)))
        && Files.isDirectory(call.resolve(name));
  }

  /** The s-files directly in a directory, sorted, each spelt with that directory in front. */
  public static List<String> inDirectory(Invocation call, String directory) throws IOException {
    String prefix = directory.endsWith("/") ? directory : directory + "/";
    try {
      return SccsFolders.historiesIn(call.resolve(directory)).stream()
          .map(name -> prefix + name)
          .toList();
    } catch (FileSystemException e) {
      throw new SccsException("ut2", directory + ": " + IoErrors.cause(e));
    }
  }

  /** Replaces {@code -} by the names on standard input, which may be those of working files. */
  public static List<String> withListed(
      Invocation call, List<String> operands, char separator, UnaryOperator<String> historyOf)
      throws IOException {
    List<String> names = new ArrayList<>();
    for (String operand : operands) {
      names.addAll(operand.equals("-") ? listed(call, separator, historyOf) : List.of(operand));
    }
    return names;
  }

  /**
   * A list that was saved with a BOM, other line ends or trailing blanks names the same files,
   * unless a file or history has such a name. Names that end in NUL are exact.
   */
  private static List<String> listed(
      Invocation call, char separator, UnaryOperator<String> historyOf) throws IOException {
    List<String> names = new ArrayList<>();
    String list = new String(call.io().in().readAllBytes(), ISO_8859_1);
    if (list.endsWith("\0\n")) {
      list = list.substring(0, list.length() - 1);
    }
    for (String line : list.split(String.valueOf(separator), -1)) {
      if (line.indexOf(0) >= 0) {
        throw new SccsException("cm4", "the list of files on standard input has a NUL byte");
      }
      for (String name : separator == 0 ? List.of(line) : namesIn(call, line, historyOf)) {
        if (!name.isEmpty()) {
          names.add(name);
        }
      }
    }
    return names;
  }

  private static List<String> namesIn(Invocation call, String line, UnaryOperator<String> historyOf)
      throws IOException {
    String unmarked = SavedText.withoutMark(line);
    if ((unmarked.stripTrailing().equals(line) && line.indexOf('\r') < 0)
        || exists(call, line, historyOf)) {
      return List.of(line);
    }
    List<String> names = new ArrayList<>();
    for (String name : unmarked.split("\r", -1)) {
      names.add(exists(call, name, historyOf) ? name : name.stripTrailing());
    }
    return names;
  }

  private static boolean exists(Invocation call, String name, UnaryOperator<String> historyOf)
      throws IOException {
    return Files.exists(call.resolve(name)) || Files.exists(call.resolve(historyOf.apply(name)));
  }

  private static void add(Invocation call, String name, List<String> names) throws IOException {
    if (isDirectory(call, name, names.size())) {
      names.addAll(inDirectory(call, name));
    } else if (HistoryFile.isHistoryName(FileNames.baseName(name))) {
      names.add(name);
    }
  }
}
