package weft.tools.sccs.invocation;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import weft.files.FileNames;
import weft.sccs.SidSpec;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.WorkingFile;

/** How a command gets from its operands to s-files, and from those to working files. */
public final class FileNaming {
  public static final String SYNTAX = "N?X:";

  private final ExtendedOptions extended;
  private final char separator;
  private final boolean bulk;
  private final Set<String> flags = new HashSet<>();

  /** What -C puts before a working file's name. Like the next, it is empty or ends in a slash. */
  private final String base;

  /** Where s-files are kept, seen from their working files. */
  private final String subdirectory;

  private final boolean workingNames;

  /** For each s-file, the SIDs that {@code -N++} has given, in their order. */
  private final Map<String, Deque<SidSpec>> sids = new HashMap<>();

  private FileNaming(Options options, String knownFlags, ExtendedOptions extended)
      throws SccsException {
    this.extended = extended;
    separator = ExtendedOptions.listSeparator(options);
    bulk = options.has('N') && !extended.has("nobulk");
    base = asDirectory(options.value('C').orElse(""));
    String spec = bulk ? options.values('N').getLast() : "";
    while (!spec.isEmpty() && "-+, ".indexOf(spec.charAt(0)) >= 0) {
      String flag = spec.startsWith("++") ? "++" : spec.substring(0, 1);
      if (!flag.equals(" ")) {
        if (!List.of(knownFlags.split(" ", -1)).contains(flag)) {
          throw new SccsException("cm9", "-N takes no flag such as \"" + flag + "\" here");
        }
        flags.add(flag);
      }
      spec = spec.substring(flag.length());
    }
    workingNames = bulk && !FileNames.baseName(spec).equals("s.");
    subdirectory = workingNames ? asDirectory(spec) : FileNames.folderOf(spec);
  }

  /** {@code flags} are those that the command's -N takes, with spaces between them. */
  public static FileNaming of(Options options, String flags, String... extendedNames)
      throws SccsException {
    return new FileNaming(options, flags, ExtendedOptions.of(options, extendedNames));
  }

  private static String asDirectory(String name) {
    return name.isEmpty() || name.endsWith("/") ? name : name.concat("/");
  }

  public ExtendedOptions extended() {
    return extended;
  }

  public boolean isBulk() {
    return bulk;
  }

  public boolean has(String flag) {
    return flags.contains(flag);
  }

  public boolean hasFlags() {
    return !flags.isEmpty();
  }

  public List<String> histories(Invocation call, List<String> operands) throws IOException {
    List<String> names =
        bulk && !operands.isEmpty()
            ? inBulk(call, operands)
            : Operands.expand(call, operands, separator);
    if (extended.has("gpath=") && names.size() > 1) {
      throw new SccsException("cm8", "-Xgpath names the working file of only one s-file");
    }
    return names;
  }

  /**
   * The same for histories that are yet to be made, so a directory stands for its working files.
   */
  public List<String> newHistories(Invocation call, List<String> operands) throws IOException {
    if (!workingNames || operands.isEmpty()) {
      return histories(call, operands);
    }
    List<String> names = new ArrayList<>();
    for (String name : withListed(call, operands)) {
      if (!Files.isDirectory(call.resolve(base + name))) {
        names.add(historyOf(name));
        continue;
      }
      try (Stream<Path> files = Files.list(call.resolve(base + name))) {
        files
            .filter(Files::isRegularFile)
            .map(FileNames::nameOf)
            .filter(file -> !subdirectory.isEmpty() || !HistoryFile.isHistoryName(file))
            .sorted()
            .forEach(file -> names.add(historyOf(asDirectory(name) + file)));
      }
    }
    return names;
  }

  private List<String> inBulk(Invocation call, List<String> operands) throws IOException {
    if (!workingNames && !has("++")) {
      return Operands.expand(call, operands, separator);
    }
    List<String> names = new ArrayList<>();
    for (String given : withListed(call, operands)) {
      int end = has("++") ? given.indexOf('+', 1) : -1;
      if (has("++") && (end < 0 || !given.startsWith("+"))) {
        throw new SccsException("cm2", "with -N++, write +SID+" + given);
      }
      String name = given.substring(end + 1);
      String kept = asDirectory(name) + subdirectory;
      List<String> found =
          Files.isDirectory(call.resolve(name))
              ? Operands.inDirectory(call, Files.isDirectory(call.resolve(kept)) ? kept : name)
              : List.of(workingNames ? historyOf(name) : name);
      for (String history : end < 0 ? List.<String>of() : found) {
        sids.computeIfAbsent(history, _ -> new ArrayDeque<>())
            .add(SidSpec.parse(given.substring(1, end)));
      }
      names.addAll(found);
    }
    return names;
  }

  private List<String> withListed(Invocation call, List<String> operands) throws IOException {
    return Operands.withListed(call, operands, separator, this::historyOfListed);
  }

  private String historyOfListed(String listed) {
    String name = has("++") ? listed.substring(listed.indexOf('+', 1) + 1) : listed;
    return workingNames ? historyOf(name) : name;
  }

  private String historyOf(String working) {
    return FileNames.folderOf(working) + subdirectory + "s." + FileNames.baseName(working);
  }

  /** The SID that {@code -N++} gave for this turn of the file, or else the command's own. */
  public Optional<SidSpec> nextSid(HistoryFile history, Optional<SidSpec> otherwise) {
    Deque<SidSpec> given = sids.get(history.name());
    return given == null || given.isEmpty() ? otherwise : Optional.of(given.remove());
  }

  /** Without -N it is in the current directory, wherever the s-file is. */
  public WorkingFile working(Invocation call, HistoryFile history) {
    String name = bulk ? besideHistory(history, subdirectory) : base.concat(history.workingName());
    return WorkingFile.named(call.directory(), extended.value("gpath=").orElse(name));
  }

  /** As a report shows it: {@code lib/main.c} for {@code lib/SCCS/s.main.c}. */
  public String shown(HistoryFile history, String usualFolder) {
    return besideHistory(history, bulk ? subdirectory : asDirectory(usualFolder));
  }

  private String besideHistory(HistoryFile history, String kept) {
    String folder = FileNames.folderOf(history.name());
    if (("/" + folder).endsWith("/" + kept)) {
      folder = folder.substring(0, folder.length() - kept.length());
    }
    String name = folder.replaceFirst("^(?:\\./+)++", "") + history.workingName();
    return name.startsWith("/") ? name : base.replaceFirst("^(?:\\./+)++", "") + name;
  }
}
