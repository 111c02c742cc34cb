package weft.tools.sccs.commands;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import weft.files.FileNames;
import weft.files.Trees;
import weft.sccs.SFile;
import weft.sccs.SidSpec;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.invocation.Programs;
import weft.tools.sccs.invocation.Stdio;

/** Compares two revisions with diff. */
public final class SccsDiff {
  /** Its own -p and -r, then the options of diff's. */
  public static final String SYNTAX = "pr:N?abcdefhilnqstuwyBEHTZ0123456789C:D:F:I:L:U:W:";

  private final Invocation call;
  private final List<SidSpec> sids = new ArrayList<>();
  private final List<String> diffOptions = new ArrayList<>();
  private final List<String> operands = new ArrayList<>();
  private final List<String> naming = new ArrayList<>();
  private boolean paginate;

  private SccsDiff(Invocation call) {
    this.call = call;
  }

  public static int run(Invocation call) throws IOException {
    SccsDiff command = new SccsDiff(call);
    command.parse();
    if (command.diffOptions.contains("--version")
        || command.diffOptions.contains("-version")
        || command.diffOptions.contains("-V")) {
      throw new Options.VersionWanted();
    }
    if (command.sids.size() != 2) {
      throw new SccsException("sd1", "it needs two -r options, not " + command.sids.size());
    }
    return Operands.forEach(
        call,
        FileNaming.of(Options.parse(command.naming, "N?"), "").histories(call, command.operands),
        command::compare);
  }

  /** Words that are not ours go to diff as they are, so that -up is diff's -u and -p. */
  private void parse() throws SccsException {
    for (Iterator<String> words = call.arguments().iterator(); words.hasNext(); ) {
      String word = words.next();
      if (word.equals("--")) {
        words.forEachRemaining(operands::add);
      } else if (word.equals("--help")) {
        throw new Options.HelpWanted();
      } else if (word.startsWith("-N")) {
        naming.add(word);
      } else if (word.equals("-p")) {
        paginate = true;
      } else if (word.startsWith("-r")) {
        sids.add(SidSpec.parse(word.length() > 2 ? word.substring(2) : valueOf(word, words)));
      } else if (word.startsWith("-") && word.length() > 1) {
        diffOptions.add(word);
        if (word.matches("-[a-z]*[CDFILUW]")) {
          diffOptions.add(valueOf(word, words));
        }
      } else {
        operands.add(word);
      }
    }
  }

  private static String valueOf(String option, Iterator<String> words) throws SccsException {
    if (!words.hasNext()) {
      throw new SccsException("cm2", option + " needs a value");
    }
    return words.next();
  }

  private void compare(HistoryFile history) throws IOException {
    SFile file = history.read();
    String place = call.environment().getOrDefault("TMPDIR", "");
    Path scratch;
    try {
      scratch =
          Files.createTempDirectory(call.resolve(place.isEmpty() ? "/tmp" : place), "sccsdiff");
    } catch (IOException _) {
      throw new SccsException("sd3", "cannot make a scratch directory");
    }
    try {
      List<String> diff = new ArrayList<>(List.of("diff"));
      diff.addAll(diffOptions);
      for (SidSpec sid : sids) {
        diff.add(extract(history, file, sid, scratch));
      }
      Path differences = scratch.resolve("differences");
      int status;
      try (OutputStream out = Files.newOutputStream(differences)) {
        Stdio io = call.io().writingTo(out);
        status = Programs.run(call.in(scratch).with(io), diff);
        io.flush();
      }
      if (status > 1) {
        throw new SccsException("sd2", "diff failed with status " + status);
      }
      print(history, differences, status == 0);
    } finally {
      Trees.delete(scratch);
    }
  }

  /** Returns the copy's name, SID/NAME, which diff's headings show and {@code patch -p1} takes. */
  private static String extract(HistoryFile history, SFile file, SidSpec sid, Path scratch)
      throws IOException {
    Delta delta =
        sid.select(file)
            .orElseThrow(() -> new SccsException("pr2", "the SID " + sid + " does not exist"));
    Files.createDirectories(scratch.resolve(delta.sid().toString()));
    String name = delta.sid() + "/" + history.workingName();
    try (OutputStream out = Files.newOutputStream(FileNames.resolve(scratch, name))) {
      file.extract(delta, out);
    }
    return name;
  }

  private void print(HistoryFile history, Path differences, boolean same) throws IOException {
    if (same && Files.size(differences) == 0) {
      call.io().print("No differences.\n");
    } else if (paginate) {
      String title = history.name() + ": " + sids.getFirst() + " vs. " + sids.getLast();
      int status = Programs.run(call, List.of("pr", "-h", title, FileNames.of(differences)));
      if (status != 0) {
        throw new SccsException("sd2", "pr failed with status " + status);
      }
    } else {
      call.io().print("\n------- " + history.workingName() + " -------\n");
      Files.copy(differences, call.io().out());
    }
  }
}
