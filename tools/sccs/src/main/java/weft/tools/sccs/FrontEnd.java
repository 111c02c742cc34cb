package weft.tools.sccs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.FileNames;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.PFile;
import weft.sccs.local.SccsFolders;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.HistoryNames;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;

/**
 * What the subcommands of {@code sccs} share: finding histories, and calling the commands.
 *
 * @param folder where {@code -R} has come to, with a final slash; or empty
 * @param plainNames whether operands are always working files, each used in its own directory
 * @param separator what ends each name of a list on standard input
 */
record FrontEnd(
    Invocation call,
    HistoryNames names,
    boolean recursive,
    String folder,
    boolean plainNames,
    boolean traced,
    char separator) {
  /** Work on the s-files of one directory, which is the current one of {@code here}. */
  interface Work {
    int on(FrontEnd here, List<String> histories) throws IOException;
  }

  FrontEnd withSeparator(char other) {
    return new FrontEnd(call, names, recursive, folder, plainNames, traced, other);
  }

  /** Runs a classic command in this JVM. It reports its own failures. */
  int run(String command, List<String> options, List<String> histories) {
    List<String> words =
        Stream.of(options, List.of("--"), histories).flatMap(List::stream).toList();
    if (traced) {
      call.io().printError("sccs: " + command + " " + String.join(" ", words) + "\n");
    }
    return Classic.run(call.of(command, words));
  }

  boolean succeeds(String command, List<String> options, HistoryFile file) {
    return run(command, options, List.of(file.name())) == ExitStatus.OK;
  }

  /**
   * Works on the histories of the operands. With {@code -R}, it does so in each directory below
   * them that has any, so that working files are where they belong.
   */
  int forEachFolder(List<String> operands, boolean editedOnly, Work work) throws IOException {
    if (!recursive && (!plainNames || operands.isEmpty())) {
      return work.on(this, historiesOf(operands));
    }
    int status = ExitStatus.OK;
    for (Map.Entry<String, List<String>> group : byFolder(operands).entrySet()) {
      String below = group.getKey();
      FrontEnd here =
          new FrontEnd(
              call.in(call.resolve(below)),
              names.in(below),
              false,
              below,
              plainNames,
              traced,
              separator);
      List<String> histories = new ArrayList<>();
      for (String file : group.getValue()) {
        if (file.isEmpty()) {
          List<String> all = Operands.inDirectory(here.call, here.names.folderOf(""));
          histories.addAll(editedOnly ? here.edited(all) : all);
        } else {
          histories.add(here.names.ofFile(file));
        }
      }
      if (Files.isDirectory(here.call.resolve(here.names.folderOf("")))) {
        // Where histories are kept apart, their working directory may be gone.
        Files.createDirectories(here.call.directory());
      }
      int outcome = histories.isEmpty() ? ExitStatus.OK : work.on(here, histories);
      if (outcome != ExitStatus.OK && !below.isEmpty()) {
        call.io().printError("sccs: that was in " + below + "\n");
      }
      status |= outcome;
    }
    return status;
  }

  /** The histories of working files and directories. {@code toMake} creates their folders. */
  List<String> plainHistories(List<String> operands, boolean toMake) throws IOException {
    List<String> histories = new ArrayList<>();
    for (Map.Entry<String, List<String>> group : byFolder(operands).entrySet()) {
      if (toMake) {
        Durable.createDirectories(call.resolve(names.folderOf(group.getKey())));
      }
      for (String file : group.getValue()) {
        histories.add(
            file.isEmpty() ? names.folderOf(group.getKey()) : names.ofFile(group.getKey() + file));
      }
    }
    return histories;
  }

  /** The working files of each directory. An empty name stands for all that have a history. */
  private Map<String, List<String>> byFolder(List<String> operands) throws IOException {
    Map<String, List<String>> groups = new LinkedHashMap<>();
    for (String name :
        recursive
            ? foldersBelow(operands)
            : Operands.withListed(call, operands, separator, names::ofFile)) {
      String spelt =
          recursive
              ? name
              : FileNames.baseName(name).equals(names.folder())
                  ? FileNames.folderOf(name)
                  : Files.isDirectory(call.resolve(name)) ? name.replaceFirst("/*\\z", "/") : name;
      String below = spelt.substring(0, spelt.lastIndexOf('/') + 1);
      groups.computeIfAbsent(below, _ -> new ArrayList<>()).add(spelt.substring(below.length()));
    }
    return groups;
  }

  List<String> historiesOf(List<String> operands) throws IOException {
    List<String> histories = new ArrayList<>();
    for (String operand : operands) {
      histories.add(names.of(call, operand));
    }
    return histories;
  }

  /** Each is empty, or ends in a slash. */
  List<String> foldersBelow(List<String> operands) throws IOException {
    List<String> folders = new ArrayList<>();
    for (String operand : operands.isEmpty() ? List.of(".") : operands) {
      if (!Files.isDirectory(call.resolve(operand))) {
        throw new SccsException("sc3", operand + " is not a directory");
      }
      String prefix = operand.equals(".") ? "" : operand.replaceFirst("/*\\z", "/");
      SccsFolders.below(call.resolve(names.rooted(operand)), names.folder())
          .forEach(below -> folders.add(prefix + below));
    }
    return folders;
  }

  /**
   * Commands that end an edit take its working file from the current directory, whatever directory
   * was named. This refuses where that file is plainly not the one that is meant.
   */
  void requireWorkingFilesHere(List<String> operands) throws IOException {
    for (String operand : recursive || plainNames ? List.<String>of() : operands) {
      String history = names.of(call, operand);
      for (String name :
          Files.isDirectory(call.resolve(history))
              ? edited(Operands.inDirectory(call, history))
              : List.of(history)) {
        if (HistoryFile.isHistoryName(FileNames.baseName(name))) {
          requireWorkingFileHere(
              HistoryFile.named(call.directory(), name),
              name.equals(names.ofFile(operand)) ? operand : "");
        }
      }
    }
  }

  private void requireWorkingFileHere(HistoryFile file, String named) throws IOException {
    String working = file.workingName();
    Path ownEdit = call.resolve(names.folder() + "/p." + working);
    if (Files.exists(ownEdit)
        && Files.exists(file.sibling('p'))
        && !Files.isSameFile(ownEdit, file.sibling('p'))) {
      throw new SccsException(
          "sc8", "./" + working + " is an edit of its own history, not of " + file.name());
    }
    if (!named.isEmpty()
        && isWritable(named)
        && !(Files.exists(call.resolve(working))
            && Files.isSameFile(call.resolve(named), call.resolve(working)))) {
      throw new SccsException("sc8", named + " is being edited in its own directory");
    }
  }

  /** By its mode, since root may write any file. */
  boolean isWritable(String name) throws IOException {
    Path file = call.resolve(name);
    return Files.isRegularFile(file)
        && Files.getPosixFilePermissions(file).contains(PosixFilePermission.OWNER_WRITE);
  }

  /** Those that have a p-file. */
  List<String> edited(List<String> histories) throws IOException {
    List<String> edited = new ArrayList<>();
    for (String name : histories) {
      if (Files.exists(HistoryFile.named(call.directory(), name).sibling('p'))) {
        edited.add(name);
      }
    }
    return edited;
  }

  /** The caller's own open edits of a file, oldest first. */
  List<PFile.Edit> ownEdits(HistoryFile file) throws IOException {
    return PFile.read(file).stream()
        .filter(edit -> edit.user().equals(call.caller().login()))
        .toList();
  }

  /**
   * Works on each s-file of the operands in turn. A step that reported its own failure is false.
   */
  int forEachFile(List<String> operands, boolean editedOnly, FileWork work) throws IOException {
    return forEachFolder(
        operands,
        editedOnly,
        (here, histories) -> {
          AtomicBoolean allWell = new AtomicBoolean(true);
          int status =
              Operands.forEach(
                  here.call,
                  here.expand(histories, editedOnly),
                  file -> {
                    if (!work.on(here, file)) {
                      allWell.set(false);
                    }
                  });
          return allWell.get() ? status : ExitStatus.FAILED;
        });
  }

  /** Of a directory, {@code editedOnly} takes only the files that are being edited. */
  List<String> expand(List<String> histories, boolean editedOnly) throws IOException {
    if (histories.isEmpty()) {
      return Operands.expand(call, histories);
    }
    List<String> files = new ArrayList<>();
    for (String history : histories) {
      List<String> found = Operands.expand(call, List.of(history));
      files.addAll(editedOnly && Files.isDirectory(call.resolve(history)) ? edited(found) : found);
    }
    return files;
  }

  /** Work on one s-file. */
  interface FileWork {
    boolean on(FrontEnd here, HistoryFile file) throws IOException;
  }
}
