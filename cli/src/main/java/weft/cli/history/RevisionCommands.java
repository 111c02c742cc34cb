package weft.cli.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import weft.cli.context.Action;
import weft.cli.context.Colours;
import weft.cli.context.Context;
import weft.cli.context.Pager;
import weft.cli.context.Terminal;
import weft.cli.options.PointOptions;
import weft.cli.options.ReadTarget;
import weft.model.ProjectName;
import weft.model.Sid;
import weft.protocol.JsonRecord;
import weft.protocol.history.Blame;
import weft.protocol.history.Revision;
import weft.sccs.diff.Text;

/** The commands that show one revision of a file. */
public final class RevisionCommands {
  private RevisionCommands() {}

  abstract static class OfRevision implements Action {
    @Parameters(paramLabel = "PATH")
    Path path = Path.of("");

    @Option(
        names = {"-r", "--revision"},
        paramLabel = "SID",
        description = "By default, the tip of this workspace's branch on the server.")
    @Nullable Sid sid;

    @Mixin PointOptions when = new PointOptions();

    @Option(names = "--project", paramLabel = "PROJECT", description = ReadTarget.OUTSIDE)
    @Nullable ProjectName name;
  }

  @Command(name = "cat", description = "Print one revision, byte for byte.")
  public static final class Cat extends OfRevision {
    @Override
    public int run(Context context) throws IOException {
      ReadTarget reading = ReadTarget.of(context, name, path);
      reading.project().cat(reading.file(), reading.at(when), sid, context.terminal().bytes());
      return OK;
    }
  }

  @Command(name = "blame", description = "Show which revision brought each line of a text.")
  public static final class ShowBlame extends OfRevision {
    @Option(names = "--json", description = "Print JSON.")
    boolean json;

    @JsonRecord
    record BlamedLine(
        int line, Sid sid, long changeset, String author, Instant time, String text) {}

    @Override
    public int run(Context context) throws IOException {
      ReadTarget reading = ReadTarget.of(context, name, path);
      Blame blame = reading.project().blame(reading.file(), reading.at(when), sid);
      ByteArrayOutputStream content = new ByteArrayOutputStream();
      reading
          .project()
          .contents(List.of(blame.revision()), entry -> entry.content().transferTo(content));
      Text text = new Text(content.toByteArray());
      Map<Sid, Revision> bySid =
          blame.revisions().stream()
              .collect(Collectors.toMap(Revision::sid, each -> each, (first, _) -> first));
      List<Revision> origins =
          blame.runs().stream()
              .flatMap(
                  run ->
                      Collections.nCopies(run.lines(), requireNonNull(bySid.get(run.sid())))
                          .stream())
              .toList();
      if (json) {
        context
            .terminal()
            .json(IntStream.range(0, text.lines()).mapToObj(n -> line(n, origins.get(n), text)));
      } else {
        Pager.start(context, Colours.Style.NONE);
        print(context.terminal(), blame.revisions(), origins, text);
      }
      return OK;
    }

    private static BlamedLine line(int n, Revision origin, Text text) {
      return new BlamedLine(
          n + 1,
          origin.sid(),
          origin.changeset(),
          origin.author(),
          origin.time(),
          new String(text.line(n), UTF_8).replaceFirst("\r?\n\\z", ""));
    }

    private static void print(
        Terminal terminal, List<Revision> revisions, List<Revision> origins, Text text)
        throws IOException {
      String form =
          "%-"
              + widest(revisions, each -> each.sid().toString())
              + "s  %-"
              + widest(revisions, Revision::author)
              + "s  %s  ";
      OutputStream out = terminal.bytes();
      for (int n = 0; n < text.lines(); n++) {
        Revision origin = origins.get(n);
        byte[] line = text.line(n);
        out.write(
            Terminal.printable(
                    form.formatted(
                        origin.sid(),
                        origin.author(),
                        LocalDate.ofInstant(origin.time(), ZoneId.systemDefault())))
                .getBytes(UTF_8));
        out.write(line);
        if (line[line.length - 1] != '\n') {
          out.write('\n');
        }
      }
    }

    private static int widest(List<Revision> revisions, Function<Revision, String> cell) {
      return Math.max(1, revisions.stream().map(cell).mapToInt(String::length).max().orElse(0));
    }
  }
}
