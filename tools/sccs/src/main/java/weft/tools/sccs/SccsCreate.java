package weft.tools.sccs;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import weft.files.Durable;
import weft.files.FileNames;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.tools.sccs.commands.Admin;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.invocation.ProjectHome;

/** {@code sccs create} and {@code sccs enter}: start a history from a working file. */
final class SccsCreate {
  private SccsCreate() {}

  static int run(FrontEnd front, List<String> words, boolean thenGet) throws IOException {
    SplitArguments split = SplitArguments.split(words, Admin.SYNTAX);
    if (Options.parse(split.options(), Admin.SYNTAX).has('i')) {
      throw new SccsException(
          "cm8", "-i cannot be given, since each file is its own first revision");
    }
    if (split.operands().isEmpty()) {
      throw new SccsException("sc2", "no file was named");
    }
    int status = ExitStatus.OK;
    for (String name : split.operands()) {
      try {
        front.call().io().print("\n" + name + ":\n");
        status |= create(front, split.options(), name, thenGet) ? ExitStatus.OK : ExitStatus.FAILED;
      } catch (IOException e) {
        front.call().complain(name, e);
        status = ExitStatus.FAILED;
      }
    }
    return status;
  }

  private static boolean create(FrontEnd front, List<String> options, String name, boolean thenGet)
      throws IOException {
    Invocation call = front.call();
    Path working = call.resolve(name);
    if (Files.isDirectory(working.toRealPath())) {
      throw new SccsException("sc2", "it is a directory");
    }
    HistoryFile history = HistoryFile.named(call.directory(), front.names().ofFile(name));
    String aside = FileNames.folderOf(name) + "," + FileNames.baseName(name);
    if (!Files.exists(history.path())
        && Files.exists(call.resolve(aside), LinkOption.NOFOLLOW_LINKS)) {
      throw new SccsException("sc4", aside + " is in the way");
    }
    Durable.createDirectories(requireNonNull(history.path().getParent()));
    List<String> words = new ArrayList<>(options);
    ProjectHome project = front.names().project();
    if (project != null && !options.contains("-V4")) {
      words.add("-V6");
      // A comma would end the value.
      project
          .nameOf(working)
          .filter(path -> !path.contains(","))
          .ifPresent(path -> words.addFirst("-XGp=" + path));
    }
    if (!front.succeeds("admin", SplitArguments.join(words, "-i" + name), history)) {
      return false;
    }
    Files.move(working, call.resolve(aside));
    return !thenGet || front.succeeds("get", List.of("-G" + name), history);
  }
}
