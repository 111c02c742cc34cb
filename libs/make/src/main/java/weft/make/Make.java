package weft.make;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import weft.files.FileNames;
import weft.files.IoErrors;
import weft.make.makefile.MakeException;
import weft.make.output.Console;
import weft.make.process.Children;
import weft.make.scheduler.JobOutcome;

/** One run of dmake, from its arguments to its exit status. */
public final class Make {
  private final MakeRequest request;
  private final Console console;
  private final Children children;

  public Make(MakeRequest request) {
    this.request = request;
    console = request.console();
    children = new Children(request.environment());
  }

  /** 0 for success, 1 where -q finds something to do, and 2 for any failure. */
  public int run() {
    JobOutcome outcome;
    try {
      outcome = attempt();
    } catch (InterruptedIOException e) {
      outcome = JobOutcome.FAILED;
    } catch (IOException e) {
      console.complain(MakeException.report(e));
      outcome = JobOutcome.FAILED;
    }
    IOException lost = console.failure();
    if (lost != null && !"Broken pipe".equals(lost.getMessage())) {
      console.complain("dmake: some output was lost: " + IoErrors.cause(lost) + "\n");
    }
    return (lost == null ? outcome : JobOutcome.FAILED).status();
  }

  /** Ends the jobs, from another thread. {@link #run} then removes what they half wrote. */
  public void interrupt() {
    children.stop();
  }

  private JobOutcome attempt() throws IOException {
    MakeOptions options =
        new MakeOptions(request.environment().getOrDefault("MAKEFLAGS", ""), request.arguments());
    for (String warning : options.warnings) {
      console.complain("dmake: warning: " + warning + "\n");
    }
    if (options.help || options.version) {
      String version = Objects.toString(Make.class.getPackage().getImplementationVersion(), "");
      console.say(options.help ? help() : "dmake (Weft) " + version + "\n");
      return JobOutcome.MADE;
    }
    Path directory = directory(options);
    if (options.has('w')) {
      console.say("dmake: Entering directory `" + FileNames.of(directory) + "'\n");
    }
    try {
      MakefileLoader loader = new MakefileLoader(request, options, directory, children);
      loader.load();
      return new Build(loader.site(), loader.graph(), options, request.environment()).run();
    } finally {
      if (options.has('w')) {
        console.say("dmake: Leaving directory `" + FileNames.of(directory) + "'\n");
      }
    }
  }

  private Path directory(MakeOptions options) throws IOException {
    Path directory = request.directory();
    for (String name : options.directories) {
      directory = FileNames.resolve(directory, name);
      if (!Files.isDirectory(directory)) {
        throw new MakeException("-C " + name + ": there is no such directory", "");
      }
      directory = directory.toRealPath();
    }
    return directory;
  }

  private static String help() throws IOException {
    try (InputStream text = Make.class.getResourceAsStream("help.txt")) {
      return new String(text.readAllBytes(), ISO_8859_1);
    }
  }
}
