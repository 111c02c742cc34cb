package weft.tools.sccs.rcs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.model.Sid;
import weft.sccs.format.Commentary;
import weft.sccs.format.SccsException;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Programs;
import weft.tools.sccs.invocation.Reasons;
import weft.tools.sccs.invocation.Stdio;

/** An RCS history, as {@code rlog} and {@code co} give it. */
record RcsFile(Invocation call, String name) {
  private static final String BETWEEN = "-".repeat(28) + "\n";
  private static final String END = "=".repeat(77) + "\n";
  private static final String DESCRIPTION = "\ndescription:\n";
  private static final int NOT_FOUND = 127;

  /** {@code head} is what {@code rlog -h} says, such as the symbolic names. */
  record Summary(String head, String description, List<Sid> sids) {}

  Summary summary() throws IOException {
    String top = log("-t");
    int at = top.indexOf(DESCRIPTION);
    String head = top.substring(0, at);
    String description = top.substring(at + DESCRIPTION.length(), top.length() - END.length());
    SortedSet<Sid> sids =
        new TreeSet<>(
            Comparator.comparing((Sid sid) -> !sid.isTrunk())
                .thenComparing(Comparator.naturalOrder()));
    Matcher entry =
        Pattern.compile("(?m)^" + BETWEEN + "revision ([\\d.]+).*\ndate: ").matcher(log("-N"));
    while (entry.find()) {
      if (!entry
          .group(1)
          .matches("[1-9]\\d{0,3}\\.[1-9]\\d{0,3}(\\.[1-9]\\d{0,3}\\.[1-9]\\d{0,3})?")) {
        throw new SccsException("rs2", "SCCS has no SID like its revision " + entry.group(1));
      }
      sids.add(Sid.parse(entry.group(1)));
    }
    // A comment may quote a log, and so look like further revisions.
    if (sids.isEmpty() || !(head + "\n").contains("\ntotal revisions: " + sids.size() + "\n")) {
      throw new SccsException("rs2", "rlog's list of its revisions is empty or unclear");
    }
    return new Summary(head, description, List.copyOf(sids));
  }

  /** The time is in UTC, as RCS keeps it. */
  Commentary commentary(Summary summary, Sid sid) throws IOException {
    String log = log("-r" + sid);
    String start = DESCRIPTION + summary.description() + BETWEEN;
    Matcher entry =
        Pattern.compile(
                "revision [^\n]*\ndate: ([^;]+);  author: ([^;]+);  state: ([^;]+);[^\n]*\n(?:branches:  [^\n]*\n)?(.*)"
                    + END,
                Pattern.DOTALL)
            .matcher(log.substring(log.indexOf(start) + start.length()));
    if (!entry.matches()) {
      throw new SccsException("rs2", "rlog does not describe its revision " + sid);
    }
    String comment =
        entry.group(4).replace("*** empty log message ***\n", "")
            + (entry.group(3).equals("Exp") ? "" : "RCS state: " + entry.group(3) + "\n");
    return new Commentary(
        entry.group(2).replace(' ', '_'),
        LocalDateTime.parse(
                entry.group(1), DateTimeFormatter.ofPattern("uuuu/MM/dd HH:mm:ss", Locale.ROOT))
            .atZone(ZoneOffset.UTC),
        List.of(),
        Reasons.commentary(call, "", comment).comment());
  }

  /** The bytes that were checked in, with no keyword expanded anew. */
  void extract(Sid sid, Path target) throws IOException {
    try (OutputStream out = Files.newOutputStream(target)) {
      run(out, "co", "-q", "-ko", "-p" + sid);
    }
  }

  private String log(String option) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    run(out, "rlog", option);
    return out.toString(ISO_8859_1);
  }

  private void run(OutputStream out, String... words) throws IOException {
    Stdio io = call.io().writingTo(out);
    List<String> line = new ArrayList<>(List.of("env", "-u", "RCSINIT"));
    line.addAll(List.of(words));
    line.add(name.startsWith("-") ? "./" + name : name);
    int status = Programs.run(call.with(io), line);
    io.flush();
    if (status != 0) {
      throw new SccsException(
          "rs1", words[0] + (status == NOT_FOUND ? " is not installed" : " could not read it"));
    }
  }
}
