package weft.tools.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.FileNames;
import weft.testing.Command;
import weft.testing.Needs;
import weft.tools.sccs.invocation.HelpTexts;
import weft.tools.sccs.invocation.Options;

class CommandLineTest {
  private Bench bench;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    bench = new Bench(scratch);
  }

  @Test
  void valuesMayBeAttachedOrApartAndOptionalOnesOnlyAttached() throws IOException {
    Options options =
        Options.parse(
            List.of("-ekr1.2", "s.a", "-c", "99", "-y", "s.b", "-", "--", "-k"), "ekr:c:y?");

    assertThat(options.given())
        .extracting(option -> option.name() + "=" + option.value())
        .containsExactly("e=", "k=", "r=1.2", "c=99", "y=");
    assertThat(options.operands()).containsExactly("s.a", "s.b", "-", "-k");
  }

  @Test
  void aHintFollowsAMessageUnlessSccsNoHelpIsSet() {
    assertThat(bench.refused("sccshelp", "-Z"))
        .startsWith("sccshelp: unknown option -Z (cm1)\nhint: `sccshelp --help` lists");
    bench.environment.put("SCCS_NO_HELP", "");
    assertThat(bench.refused("sccshelp", "-Z")).isEqualTo("sccshelp: unknown option -Z (cm1)\n");
    assertThat(bench.ok("sccshelp", "(CM1)")).startsWith("cm1: ");
  }

  @Test
  void namesThatAreNotUtf8KeepTheirBytes() throws IOException {
    String name = "caf\u00e9/s.+%41 \u00ff";
    bench.write(name, "x");

    assertThat(
            Command.of("bash", "-c", "cat caf$'\\xe9'/s.+%41\\ $'\\xff'")
                .in(bench.directory)
                .succeed()
                .out())
        .isEqualTo("x");
    assertThat(FileNames.of(bench.path(name))).isEqualTo(bench.directory + "/" + name);
    assertThat(FileNames.nameOf(bench.path("caf\u00e9"))).isEqualTo("caf\u00e9");
  }

  @Test
  void everyCodeThatTheSourceUsesHasHelp() throws IOException {
    Set<String> codes = new TreeSet<>();
    for (String folder : List.of("tools/sccs/src/main/java", "libs/sccs/src/main/java")) {
      try (Stream<Path> files = Files.walk(Needs.root().resolve(folder))) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          Pattern.compile("\"([a-z]{2}[0-9]{1,2})\"")
              .matcher(Files.readString(file))
              .results()
              .forEach(code -> codes.add(code.group(1)));
        }
      }
    }

    assertThat(codes).contains("cm1").allMatch(code -> HelpTexts.ofCode(code).isPresent());
  }
}
