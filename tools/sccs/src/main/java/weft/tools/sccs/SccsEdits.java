package weft.tools.sccs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.PFile;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Options;

/** The subcommands of {@code sccs} that open and close edits with a sequence of commands. */
final class SccsEdits {
  private SccsEdits() {}

  /** {@code delget} and {@code deledit}. Each file that got a delta is fetched at that delta. */
  static int deltaThenGet(FrontEnd front, List<String> words, boolean edit) throws IOException {
    Options options = Options.parse(words, "m:pr:sy?g:bc:ei:klx:foq?");
    if (front.recursive()) {
      Sccs.requireComment(options);
    }
    front.requireWorkingFilesHere(options.operands());
    // Without these, the new revision is what the working file holds, so it can stay untouched.
    boolean keep = edit && SplitArguments.passOn(options, "cix").isEmpty();
    List<String> forDelta =
        SplitArguments.join(
            SplitArguments.passOn(options, "mprsygfoq"),
            keep ? new String[] {"-n"} : new String[0]);
    List<String> forGet =
        SplitArguments.join(
            SplitArguments.passOn(options, "bceiklsx"),
            keep ? new String[] {"-e", "-g"} : edit ? new String[] {"-e"} : new String[0]);
    return front.forEachFolder(
        options.operands(),
        true,
        (here, histories) -> {
          if (histories.contains("-")) {
            Sccs.requireComment(options);
          }
          List<String> files = here.expand(histories, true);
          Map<String, Optional<Delta>> before = new HashMap<>();
          files.forEach(name -> before.put(name, newest(here, name)));
          int status = files.isEmpty() ? ExitStatus.OK : here.run("delta", forDelta, files);
          for (String name : new LinkedHashSet<>(files)) {
            Optional<Delta> made = newest(here, name);
            if (made.isPresent() && !made.equals(before.get(name))) {
              here.call()
                  .io()
                  .print(files.size() > 1 && !options.has('s') ? "\n" + name + ":\n" : "");
              status |=
                  here.run(
                      "get", SplitArguments.join(forGet, "-r" + made.get().sid()), List.of(name));
            }
          }
          return status;
        });
  }

  /** Starts a branch with an empty delta, and opens that for editing. */
  static int branch(FrontEnd front, List<String> words) throws IOException {
    Options options = Options.parse(words, "a:c:i:lpr:sx:y?");
    return front.forEachFile(
        options.operands(),
        false,
        (here, file) -> {
          List<PFile.Edit> before = here.ownEdits(file);
          if (!here.succeeds(
              "get",
              SplitArguments.join(SplitArguments.passOn(options, "acirsx"), "-b", "-e"),
              file)) {
            return false;
          }
          Sid sid =
              here.ownEdits(file).stream()
                  .filter(edit -> !before.contains(edit))
                  .findFirst()
                  .orElseThrow()
                  .next();
          if (sid.isTrunk()) {
            here.succeeds("unget", List.of("-s", "-r" + sid), file);
            here.succeeds("get", List.of("-s"), file);
            throw new SccsException("sc5", "it does not allow a branch at its newest delta");
          }
          return here.succeeds(
                  "delta",
                  List.of(
                      "-s", "-n", "-r" + sid, "-y" + options.value('y').orElse("Start a branch")),
                  file)
              && here.succeeds(
                  "get",
                  SplitArguments.join(SplitArguments.passOn(options, "ls"), "-e", "-g", "-r" + sid),
                  file)
              && (!options.has('p')
                  || here.succeeds("get", List.of("-s", "-k", "-p", "-r" + sid), file));
        });
  }

  /** Takes a delta out of the history, and leaves its content open for editing in its place. */
  static int fix(FrontEnd front, List<String> words) throws IOException {
    Options options = Options.parse(words, "r:sd");

    if (!options.has('r')) {
      return Sccs.usage(front.call(), new SccsException("sc6", "fix needs -r and the delta's SID"));
    }
    String wanted = options.value('r').orElseThrow();
    return front.forEachFile(
        options.operands(),
        false,
        (here, file) -> {
          SFile history = file.read();
          Delta delta =
              history.revisions().stream()
                  .filter(each -> each.sid().toString().equals(wanted))
                  .findFirst()
                  .orElseThrow(() -> new SccsException("sc6", "it has no delta " + wanted));
          Delta parent =
              history.deltas().stream()
                  .filter(each -> !each.removed() && each.serial() == delta.predecessor())
                  .findFirst()
                  .orElseThrow(() -> new SccsException("sc6", wanted + " is its first delta"));
          return fix(here, file, delta, parent, options);
        });
  }

  private static boolean fix(
      FrontEnd here, HistoryFile file, Delta delta, Delta parent, Options options)
      throws IOException {
    List<String> silent = SplitArguments.passOn(options, "s");
    Path working = here.call().resolve(file.workingName());
    boolean wasThere = Files.exists(working);
    if (!here.succeeds("get", SplitArguments.join(silent, "-k", "-r" + delta.sid()), file)) {
      return false;
    }
    // It is about to be the only copy.
    Durable.syncAll(List.of(working, here.call().directory()));
    if (!here.succeeds(
        "rmdel",
        SplitArguments.join(SplitArguments.passOn(options, "d"), "-r" + delta.sid()),
        file)) {
      Files.delete(working);
      if (wasThere) {
        here.succeeds("get", List.of("-s"), file);
      }
      return false;
    }
    Sid sid = delta.sid();
    List<String> reopen =
        sid.isTrunk() && sid.release() > parent.sid().release()
            ? List.of("-r" + sid.release())
            : !sid.isTrunk() && parent.sid().isTrunk()
                ? List.of("-b", "-r" + parent.sid())
                : List.of("-r" + parent.sid());
    return here.succeeds(
        "get", Stream.of(silent, List.of("-e", "-g"), reopen).flatMap(List::stream).toList(), file);
  }

  /** Gives up an edit, with its changes, and puts a read-only copy in its place. */
  static int unedit(FrontEnd front, List<String> words) throws IOException {
    Options options = Options.parse(words, "nr:s");
    front.requireWorkingFilesHere(options.operands());
    return front.forEachFile(
        options.operands(),
        true,
        (here, file) -> {
          String name = "%12s".formatted(file.workingName());
          if (here.ownEdits(file).isEmpty()) {
            here.call()
                .io()
                .print(
                    name
                        + (PFile.read(file).isEmpty()
                            ? ": not being edited\n"
                            : ": not being edited by you\n"));
            return true;
          }
          if (!here.succeeds(
              "unget", SplitArguments.join(SplitArguments.passOn(options, "nr"), "-s"), file)) {
            return false;
          }
          if (options.has('n')) {
            return true;
          }
          here.call().io().print(options.has('s') ? "" : name + ": removed\n");
          return here.succeeds("get", SplitArguments.passOn(options, "s"), file);
        });
  }

  /** Empty for a file that cannot be read, which {@code delta} reports. */
  private static Optional<Delta> newest(FrontEnd here, String name) {
    try {
      return Optional.of(
          HistoryFile.named(here.call().directory(), name).read().deltas().getFirst());
    } catch (IOException e) {
      return Optional.empty();
    }
  }
}
