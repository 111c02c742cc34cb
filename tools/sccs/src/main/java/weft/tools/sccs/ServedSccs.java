package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.cli.Weft;
import weft.sccs.format.SccsException;
import weft.tools.sccs.commands.Get;
import weft.tools.sccs.commands.Prs;
import weft.tools.sccs.commands.Prt;
import weft.tools.sccs.commands.SccsLog;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.invocation.Reasons;

/** {@code sccs} inside a workspace, where the histories are on the server. */
final class ServedSccs {
  /** What to use for each subcommand that has no meaning here. */
  private static final Map<String, String> INSTEAD =
      Map.ofEntries(
          Map.entry("admin", "`weft rules PATH`, or `weft add PATH` for a new file"),
          Map.entry("editor", "`weft edit PATH`"),
          Map.entry("rcs2sccs", "it outside the workspace, and then `weft import`"),
          Map.entry("branch", "`weft branch NAME`"),
          Map.entry("cdc", "`weft checkin` for a new changeset, since comments are permanent"),
          Map.entry(
              "clean", "`weft status`, and delete what you like; `weft update` brings files back"),
          Map.entry(
              "comb",
              "`weft export PROJECT --sccs DIR` for a copy, since the server keeps every delta"),
          Map.entry("delta", "`weft checkin -m TEXT PATH`, or `sccs delget`"),
          Map.entry("enter", "`weft add PATH` and `weft checkin`"),
          Map.entry("fix", "`weft edit PATH` and a new check-in, since changesets are permanent"),
          Map.entry("histfile", "`weft export PROJECT --sccs DIR`"),
          Map.entry("init", "`weft import DIR PROJECT`"),
          Map.entry("ldiffs", "`weft diff`"),
          Map.entry("print", "`weft log PATH` and `weft blame PATH`"),
          Map.entry(
              "rmdel", "`weft cat -r SID PATH` and a new check-in, since changesets are permanent"),
          Map.entry("sact", "`weft locks`"),
          Map.entry("sccsdiff", "`weft diff -r SID..SID PATH`"),
          Map.entry("unget", "`weft unedit PATH`"),
          Map.entry("val", "`weft audit`"));

  private static final Set<String> SERVED =
      Set.of(
          "add", "check", "commit", "create", "deledit", "delget", "diffs", "edit", "get", "info",
          "log", "prs", "prt", "remove", "rename", "root", "status", "tell", "unedit");

  private final Invocation call;
  private final Path root;
  private final boolean recursive;

  private ServedSccs(Invocation call, Path root, boolean recursive) {
    this.call = call;
    this.root = root;
    this.recursive = recursive;
  }

  /** Empty outside a workspace, and for a subcommand that needs no history. */
  static OptionalInt run(Invocation call, boolean recursive, String subcommand, List<String> words)
      throws IOException {
    Path root = call.directory();
    while (root != null && !Files.isRegularFile(root.resolve(".weft/state.json"))) {
      root = root.getParent();
    }
    if (root == null) {
      return OptionalInt.empty();
    }
    if (INSTEAD.containsKey(subcommand)) {
      throw unavailable(subcommand, INSTEAD.get(subcommand));
    }
    return SERVED.contains(subcommand)
        ? OptionalInt.of(new ServedSccs(call, root, recursive).run(subcommand, words))
        : OptionalInt.empty();
  }

  private int run(String subcommand, List<String> words) throws IOException {
    return switch (subcommand) {
      case "edit", "get" ->
          get(subcommand.equals("edit") ? SplitArguments.join(words, "-e") : words);
      case "delget", "deledit", "commit", "create" -> checkIn(subcommand, words);
      case "unedit", "add" -> weft(List.of(subcommand), required(options(words, "", subcommand)));
      case "remove" -> weft(List.of("rm"), required(options(words, "", "rm")));
      case "rename" -> weft(List.of("mv"), required(options(words, "", "mv")));
      case "status" -> weft(List.of("status"), files(options(words, "", "status")));
      case "diffs" -> diffs(options(words, "r:u", "diff"));
      case "root" -> printRoot(options(words, "", "status"));
      case "log" ->
          words.isEmpty()
              ? weft(List.of("changelog"), List.of())
              : reports().onHistories("sccslog", SccsLog.SYNTAX, words);
      case "prs" -> reports().onHistories("prs", Prs.SYNTAX, words);
      case "prt" -> reports().onHistories("prt", Prt.SYNTAX, words);
      default -> reports().survey(subcommand, words);
    };
  }

  /** Only what goes to standard output has its keywords expanded. */
  private int get(List<String> words) throws IOException {
    Options all = Options.parse(words, Get.SYNTAX);
    if (all.has('p') && !all.has('e')) {
      options(words, "a:c:i:kmnpr:stw:x:", "cat");
      return reports().onHistories("get", Get.SYNTAX, words);
    }
    Options options = options(words, "eks", all.has('e') ? "edit" : "cat");
    List<String> files = required(options);
    ServedSccs speaker = options.has('s') ? quiet() : this;
    if (options.has('e')) {
      return speaker.weft(List.of("edit"), files);
    }
    int status = speaker.weft(List.of("update"), List.of());
    return status == ExitStatus.OK ? quiet().weft(List.of("status"), files) : status;
  }

  private int checkIn(String subcommand, List<String> words) throws IOException {
    Options options = options(words, "m:r:sy?", "checkin");
    boolean creates = subcommand.equals("create");
    List<String> files = subcommand.equals("commit") ? files(options) : required(options);
    List<String> command = new ArrayList<>(List.of("checkin", "-m"));
    // As in other version control tools, commit's -m is the comment unless -y gives that.
    if (subcommand.equals("commit") && !options.has('y') && options.has('m')) {
      command.add(options.value('m').orElseThrow());
    } else {
      command.add(
          creates && !options.has('y')
              ? "Create " + String.join(" ", files.subList(0, Math.min(files.size(), 10)))
              : new Reasons(call, options).comment());
      options
          .value('m')
          .filter(mrs -> !mrs.isBlank())
          .ifPresent(mrs -> command.add("--mr=" + mrs.strip()));
    }
    options.value('r').ifPresent(release -> command.add("--release=" + release));
    ServedSccs speaker = options.has('s') ? quiet() : this;
    int status = creates ? quiet().weft(List.of("add"), files) : ExitStatus.OK;
    status = status == ExitStatus.OK ? speaker.weft(command, files) : status;
    return status == ExitStatus.OK && subcommand.equals("deledit")
        ? speaker.weft(List.of("edit"), files)
        : status;
  }

  private int diffs(Options options) throws IOException {
    return weft(
        options.value('r').map(sid -> List.of("diff", "--from", sid)).orElse(List.of("diff")),
        files(options));
  }

  private int printRoot(Options options) throws IOException {
    if (!options.operands().isEmpty()) {
      throw new SccsException("cm8", "root takes no file");
    }
    call.io().out().write((root + "\n").getBytes(UTF_8));
    return ExitStatus.OK;
  }

  /** Words are byte strings. */
  private int weft(List<String> command, List<String> files) {
    String[] words =
        Stream.of(command, files.isEmpty() ? List.<String>of() : List.of("--"), files)
            .flatMap(List::stream)
            .map(ServedSccs::text)
            .toArray(String[]::new);
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status = Weft.run(call.directory(), environment(call), call.io().out(), errors, words);
    call.io().printError(errors.toString(ISO_8859_1));
    return status;
  }

  private ServedSccs quiet() {
    return new ServedSccs(
        call.with(call.io().writingTo(OutputStream.nullOutputStream())), root, recursive);
  }

  private ServedReports reports() {
    return new ServedReports(call, recursive);
  }

  /** Refuses by name each option outside {@code syntax}. */
  private static Options options(List<String> words, String syntax, String weftCommand)
      throws SccsException {
    try {
      return Options.parse(words, syntax);
    } catch (SccsException e) {
      throw e.code().equals("cm1")
          ? unavailable(
              String.valueOf(e.getMessage()).replace("unknown ", "the "),
              "`weft " + weftCommand + " --help` to see what it has")
          : e;
    }
  }

  private List<String> required(Options options) throws SccsException {
    List<String> files = files(options);
    if (files.isEmpty()) {
      throw new SccsException("sc2", "no file was named");
    }
    return files;
  }

  private List<String> files(Options options) throws SccsException {
    return workingNames(options.operands(), recursive);
  }

  /** Scripts name a file by its history, and a folder's files by its SCCS folder. */
  static List<String> workingNames(List<String> operands, boolean recursive) throws SccsException {
    if (operands.contains("-")) {
      throw unavailable("a list of files on standard input", "`xargs` to pass the names");
    }
    return recursive && operands.isEmpty()
        ? List.of(".")
        : operands.stream()
            .map(
                name ->
                    name.replaceFirst("(^|/)SCCS/s\\.([^/]+)\\z", "$1$2")
                        .replaceFirst("(^|/)SCCS/?\\z", "$1."))
            .toList();
  }

  static Map<String, String> environment(Invocation call) {
    return call.environment().entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, variable -> text(variable.getValue())));
  }

  static String text(String bytes) {
    return new String(bytes.getBytes(ISO_8859_1), UTF_8);
  }

  private static SccsException unavailable(String what, String instead) {
    return new SccsException("sc9", what + " is not available in a Weft workspace; use " + instead);
  }
}
