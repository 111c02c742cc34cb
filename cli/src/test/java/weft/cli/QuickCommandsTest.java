package weft.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import weft.cli.context.Action;

class QuickCommandsTest {
  private static final List<String> QUICK =
      List.of(
          "status", "edit", "checkin", "update", "log", "diff", "add", "rm", "mv", "revert",
          "unedit", "merge", "resolve");
  private static final List<String> WORDS =
      List.of(
          "a", "d/b c", "5", "+7", "0x10", "1.2", "", "\"q\"", "@f", "status", "true", "-", "--",
          "-3", "-h", "-n5", "--at=x", "a=b");

  @Test
  void everydayLinesNeedNoPicocli() {
    for (String line :
        List.of("status", "update", "edit a b", "checkin -m text a", "log -n 5 --at x a")) {
      assertThat(QuickCommands.parse(line.split(" ", -1))).as(line).isNotNull();
    }
  }

  @Test
  void anEmptyPathIsRefusedAndNeverMeansTheWholeFolder(@TempDir Path folder) {
    for (String line : List.of("rm ", "edit a ", "revert ", "import  app", "restore x --to ")) {
      ByteArrayOutputStream err = new ByteArrayOutputStream();

      assertThat(
              Weft.run(folder, Map.of(), OutputStream.nullOutputStream(), err, line.split(" ", -1)))
          .as(line)
          .isEqualTo(2);
      assertThat(err.toString(UTF_8))
          .as(line)
          .containsPattern("the path is empty|Unmatched argument at index \\d: ''");
    }
  }

  @Test
  void whatIsReadQuicklyIsWhatPicocliReads() {
    Random random = new Random(14);
    int quick = 0;
    for (int n = 0; n < 3000; n++) {
      String name = QUICK.get(n % QUICK.size());
      List<String> options =
          CommandParser.parserFor(name)
              .getSubcommands()
              .get(name)
              .getCommandSpec()
              .optionsMap()
              .keySet()
              .stream()
              .sorted()
              .toList();
      List<String> line = new ArrayList<>(List.of(name));
      for (int words = random.nextInt(6); words > 0; words--) {
        List<String> from = random.nextInt(3) == 0 ? options : WORDS;
        line.add(from.get(random.nextInt(from.size())));
      }
      String[] words = line.toArray(String[]::new);
      Action read = QuickCommands.parse(words);
      if (read != null) {
        quick++;
        CommandLine parsed =
            CommandParser.parserFor(name).parseArgs(words).asCommandLineList().getLast();
        assertThat(read).as("%s", line).usingRecursiveComparison().isEqualTo(parsed.getCommand());
      }
    }
    assertThat(quick).isGreaterThan(300);
  }
}
