package weft.tools.sccs;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weft.files.Sha256;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Programs;

/** {@code sccs editor}: opens edits for an editor, and gives up those that it did not change. */
final class SccsEditor {
  private SccsEditor() {}

  static int run(FrontEnd front, List<String> words) throws IOException {
    Invocation call = front.call();
    Map<String, String> opened = new LinkedHashMap<>();
    int status = ExitStatus.OK;
    for (String name : words) {
      if (status != ExitStatus.OK
          || name.isEmpty()
          || name.startsWith("-")
          || name.startsWith("+")) {
        continue;
      }
      HistoryFile history = historyOf(front, name);
      if (Files.exists(history.path()) && front.ownEdits(history).isEmpty()) {
        if (front.succeeds("get", List.of("-e", "-G" + name), history)) {
          opened.put(name, Sha256.of(call.resolve(name)));
        } else {
          status = ExitStatus.FAILED;
        }
      }
    }
    if (status == ExitStatus.OK) {
      String editor =
          Stream.of("SCCS_EDITOR", "EDITOR")
              .map(variable -> call.environment().getOrDefault(variable, ""))
              .filter(value -> !value.isBlank())
              .findFirst()
              .orElse("vi");
      if (Programs.runAtTerminal(call, editor, words) != 0) {
        call.complain(null, new SccsException("sc13", "the editor " + editor + " failed"));
        status = ExitStatus.FAILED;
      }
    }
    for (Map.Entry<String, String> file : opened.entrySet()) {
      Path working = call.resolve(file.getKey());
      HistoryFile history = historyOf(front, file.getKey());
      if (Files.isRegularFile(working)
          && Sha256.of(working).equals(file.getValue())
          && front.succeeds("unget", List.of("-s", "-n"), history)) {
        Files.delete(working);
        status |= front.run("get", List.of("-s", "-G" + file.getKey()), List.of(history.name()));
      }
    }
    return status;
  }

  private static HistoryFile historyOf(FrontEnd front, String name) throws SccsException {
    return HistoryFile.named(front.call().directory(), front.names().ofFile(name));
  }
}
