package weft.tools.sccs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import weft.files.FileNames;
import weft.files.Trees;
import weft.sccs.bytes.TextRules;
import weft.sccs.format.SccsException;
import weft.sccs.local.PFile;
import weft.tools.sccs.commands.SccsLog;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.invocation.Programs;
import weft.tools.sccs.invocation.ProjectHome;

/** The subcommands of {@code sccs} that only print. */
final class SccsReports {
  private static final String FOR_GET = "rcixt";

  private SccsReports() {}

  /** With no file named, it compares all that are being edited. */
  static int diffs(FrontEnd front, List<String> words) throws IOException {
    Options options = Options.parse(words, "r:c:i:x:tlsefhbwuCIBNanpqU:D:");
    List<String> forDiff =
        options.given().stream()
            .filter(option -> !FOR_GET.contains(option.name()))
            .map(
                option ->
                    "-"
                        + ("CI".contains(option.name())
                            ? option.name().toLowerCase(Locale.ROOT)
                            : option.name())
                        + option.value())
            .toList();
    List<String> operands =
        options.operands().isEmpty() && !front.recursive()
            ? List.of(front.names().folder())
            : options.operands();
    Map<String, String> workingNames = new HashMap<>();
    for (String operand : front.recursive() || front.plainNames() ? List.<String>of() : operands) {
      // An edit is in the current directory, unless it was opened in the one that is named.
      if (front.isWritable(operand)
          || (Files.isRegularFile(front.call().resolve(operand))
              && !front.isWritable(FileNames.baseName(operand)))) {
        workingNames.put(front.names().ofFile(operand), operand);
      }
    }
    return front.forEachFile(
        operands,
        true,
        (here, file) -> {
          Invocation call = here.call();
          call.io().print("\n------- " + here.folder() + file.workingName() + " -------\n");
          List<String> forGet = SplitArguments.passOn(options, FOR_GET);
          List<PFile.Edit> edits = here.ownEdits(file);
          if (forGet.isEmpty() && edits.size() == 1) {
            forGet = List.of("-r" + edits.getFirst().old());
          }
          Path folder = Files.createTempDirectory("sccs");
          try {
            String old = FileNames.of(folder) + "/" + file.workingName();
            return here.succeeds("get", SplitArguments.join(forGet, "-s", "-k", "-G" + old), file)
                && Programs.run(
                        call,
                        Stream.of(
                                List.of("diff"),
                                forDiff,
                                List.of(
                                    "--",
                                    old,
                                    workingNames.getOrDefault(file.name(), file.workingName())))
                            .flatMap(List::stream)
                            .toList())
                    <= 1;
          } finally {
            Trees.delete(folder);
          }
        });
  }

  /** The delta table, and then each line with the SID that added it. */
  static int print(FrontEnd front, List<String> words) throws IOException {
    Options options = Options.parse(words, "Aamnr:");
    return front.forEachFile(
        options.operands(),
        false,
        (here, file) ->
            here.succeeds(
                    "prs", SplitArguments.join(SplitArguments.passOn(options, "ar"), "-e"), file)
                && here.succeeds(
                    "get",
                    SplitArguments.join(SplitArguments.passOn(options, "Anr"), "-p", "-m", "-s"),
                    file));
  }

  /** One changelog for all of them, so that deltas in different directories share an entry. */
  static int log(FrontEnd front, List<String> words) throws IOException {
    Predicate<String> wholeWord = word -> SccsLog.isSetting(word) || SccsLog.WORDS.contains(word);
    SplitArguments split =
        SplitArguments.split(words.stream().filter(wholeWord.negate()).toList(), SccsLog.SYNTAX);
    if (front.names().project() != null && front.names().project().isOffTree()) {
      // From the tree of histories, the names that it prints are those of the working files.
      Path there = front.call().resolve(front.names().rooted(""));
      return Classic.run(
          front
              .call()
              .in(there)
              .of(
                  "sccs",
                  Stream.of(
                          List.of("-O"),
                          front.recursive() ? List.of("-R") : List.<String>of(),
                          List.of("log"),
                          words)
                      .flatMap(List::stream)
                      .toList()));
    }
    List<String> histories =
        front.recursive()
            ? front.foldersBelow(split.operands()).stream().map(front.names()::folderOf).toList()
            : front.historiesOf(
                split.operands().isEmpty() ? List.of(front.names().folder()) : split.operands());
    List<String> options =
        Stream.of(
                List.of("-p", FileNames.baseName(front.names().folder())),
                split.options(),
                words.stream().filter(wholeWord).toList())
            .flatMap(List::stream)
            .toList();
    return front.run("sccslog", options, histories);
  }

  static int histfile(FrontEnd front, List<String> words) throws IOException {
    for (String name : required(Options.parse(words, ""))) {
      boolean directory = Files.isDirectory(front.call().resolve(name));
      front
          .call()
          .io()
          .print(
              (directory ? front.names().folderOf(name + "/") : front.names().ofFile(name)) + "\n");
    }
    return ExitStatus.OK;
  }

  /** Fails unless every file is text. */
  static int istext(Invocation call, List<String> words) throws IOException {
    Options options = Options.parse(words, "DsV:");
    String usual =
        call.environment().containsKey("SCCS_V6") || ProjectHome.of(call.directory()).isPresent()
            ? "6"
            : "4";
    String version = options.value('V').orElse(usual);
    if (!version.equals("4") && !version.equals("6")) {
      throw new SccsException("cm2", "-V takes 4 or 6");
    }
    if (options.has('D')) {
      if (!options.operands().isEmpty()) {
        throw new SccsException("cm8", "-D takes no file");
      }
      call.io().print("SCCSv" + usual + "\n");
      return ExitStatus.OK;
    }
    int status = ExitStatus.OK;
    for (String name : required(options)) {
      try {
        boolean text =
            (version.equals("4") ? TextRules.V4 : TextRules.V6).allow(call.resolve(name));
        call.io().print(options.has('s') ? "" : name + (text ? ": text\n" : ": binary\n"));
        status |= text ? ExitStatus.OK : ExitStatus.FAILED;
      } catch (IOException e) {
        call.complain(name, e);
        status = ExitStatus.FAILED;
      }
    }
    return status;
  }

  private static List<String> required(Options options) throws SccsException {
    if (options.operands().isEmpty()) {
      throw new SccsException("sc2", "no file was named");
    }
    return options.operands();
  }
}
