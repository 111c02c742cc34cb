package weft.tools.sccs;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import weft.tools.sccs.invocation.ExitStatus;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.ThisProcess;

/** Runs the SCCS commands in an empty directory, for the launcher to record in its cache. */
final class ClassicRehearsal {
  private static final int FILES = 3;
  private static final int DELTAS = 2;

  private ClassicRehearsal() {}

  static void main() throws IOException {
    Invocation call = ThisProcess.invocation(1);
    Files.createDirectory(Path.of("SCCS"));
    List<String> names = new ArrayList<>();
    for (int n = 0; n < FILES; n++) {
      names.add("f" + n);
      Files.writeString(Path.of("f" + n), text(0));
      run(call, "admin -if" + n + " SCCS/s.f" + n);
      Files.delete(Path.of("f" + n));
    }
    for (int delta = 1; delta <= DELTAS; delta++) {
      run(call, "get -e SCCS");
      for (String name : names) {
        Files.writeString(Path.of(name), text(delta));
      }
      run(call, "delta -ychanged SCCS");
    }
    run(call, "get -s -p SCCS", "get -s -k -p -r1.2 SCCS", "val SCCS", "prs SCCS");
    run(call, "get SCCS", "get SCCS/s.f0", "what f0", "prs -d:I: SCCS/s.f0", "prt SCCS/s.f0");
    run(call, "sccs edit f0", "sccs info", "sact SCCS", "sccs diffs f0", "sccs unedit f0");
    run(call, "sccs edit f0", "sccs delget -yagain f0", "sccslog SCCS");
    run(call, "sccsdiff -r1.1 -r1.2 SCCS/s.f0", "cdc -r1.2 -ymore SCCS/s.f0");
  }

  private static String text(int delta) {
    StringBuilder text = new StringBuilder("%W% %G%\n");
    for (int line = 0; line < 200; line++) {
      text.append("\tprintf(\"%d\\n\", ").append(line % 17 == delta ? delta : line).append(");\n");
    }
    return text.toString();
  }

  static void run(Invocation call, String... lines) throws IOException {
    Invocation quiet = call.with(call.io().writingTo(OutputStream.nullOutputStream()));
    for (String line : lines) {
      List<String> words = List.of(line.split(" ", -1));
      if (Classic.run(quiet.of(words.getFirst(), words.subList(1, words.size())))
          != ExitStatus.OK) {
        throw new IOException("this failed: " + line);
      }
    }
  }
}
