package weft.tools.dmake;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.make.graph.SccsAccess;
import weft.make.makefile.MakeException;
import weft.sccs.format.SccsException;
import weft.sccs.local.Caller;
import weft.tools.sccs.Classic;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.HistoryNames;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.invocation.Stdio;

/** Finds histories for dmake, and runs {@code get} within its process. */
final class MakeHistories implements SccsAccess {
  private final Path directory;
  private final Map<String, String> environment;
  private @Nullable String project;
  private @Nullable HistoryNames names;

  MakeHistories(Path directory, Map<String, String> environment) {
    this.directory = directory;
    this.environment = environment;
  }

  @Override
  public List<String> placesOf(String file) throws IOException {
    String folder = FileNames.folderOf(file);
    String name = "s.".concat(FileNames.baseName(file));
    String usual = folder.concat("SCCS/").concat(name);
    String beside = folder.concat(name);
    if (names != null) {
      return List.of(names.ofFile(file), beside);
    }
    return file.startsWith("/") || project().isEmpty()
        ? List.of(usual, beside)
        : List.of(usual, project() + "/" + usual, beside);
  }

  @Override
  public void useOptions(List<String> words) throws IOException {
    try {
      Options options = Options.parse(words, "d:p:r");
      if (!options.operands().isEmpty()) {
        throw new SccsException("cm1", options.operands().getFirst() + " is no option");
      }
      OutputStream nowhere = OutputStream.nullOutputStream();
      names =
          options.has('d') || options.has('p')
              ? HistoryNames.of(get(List.of(), nowhere, nowhere), options)
              : null;
    } catch (Options.HelpWanted | Options.VersionWanted _) {
      throw new MakeException("SCCSFLAGS asks for help or the version", "leave that out");
    } catch (SccsException e) {
      throw new MakeException("SCCSFLAGS: " + e.getMessage(), "it takes -d ROOT, -p FOLDER and -r");
    }
  }

  private String project() throws IOException {
    if (project == null) {
      OutputStream nowhere = OutputStream.nullOutputStream();
      project =
          environment.containsKey("PROJECTDIR")
              ? HistoryNames.projectDirectory(get(List.of(), nowhere, nowhere))
              : "";
    }
    return project;
  }

  @Override
  public boolean get(
      String history, String file, List<String> flags, OutputStream out, OutputStream err)
      throws IOException {
    // Under PROJECTDIR, the file's directory may not be here yet.
    Files.createDirectories(
        FileNames.resolve(directory, FileNames.folderOf(file)).toAbsolutePath());
    List<String> arguments = new ArrayList<>(flags);
    arguments.addAll(List.of("-G" + file, history.startsWith("-") ? "./" + history : history));
    return Classic.run(get(arguments, out, err)) == ExitStatus.OK;
  }

  private Invocation get(List<String> arguments, OutputStream out, OutputStream err)
      throws IOException {
    return new Invocation(
        "get",
        arguments,
        directory,
        environment,
        Caller.ofThisProcess(),
        Clock.system(ZoneId.systemDefault()),
        new Stdio(InputStream.nullInputStream(), out, err, false));
  }
}
