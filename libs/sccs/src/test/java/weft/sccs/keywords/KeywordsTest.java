package weft.sccs.keywords;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.sccs.Fixtures.bytes;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.sccs.Cssc;
import weft.sccs.Fixtures;

class KeywordsTest {
  @TempDir Path directory;

  private static boolean present(String text) throws IOException {
    return Keywords.presentIn(new ByteArrayInputStream(bytes(text)));
  }

  @Test
  void aDateFormatCountsAsKeywordsButIsNeverExpanded() throws IOException {
    String script = "date +%Y%m%d%H%M%S\n";
    assertThat(present(script)).isTrue();
    assertThat(Fixtures.text(Fixtures.create(directory, bytes(script)), "1.1")).isEqualTo(script);
  }

  @Test
  void aKeywordIsFoundAcrossReads() throws IOException {
    assertThat(present("x".repeat(8191) + "%I%")).isTrue();
    assertThat(present("100% I%\n%I\n%")).isFalse();
  }

  @Test
  void theKeywordsAreThoseThatCsscExpands() throws IOException {
    List<String> candidates =
        IntStream.range('!', 127).mapToObj(c -> "%" + Character.toString(c) + "%").toList();
    String content = candidates.stream().collect(Collectors.joining("\n", "", "\n"));
    // With a long file name, CSSC expands %W% to random bytes, which may end the line.
    Path file = Files.move(Fixtures.create(directory, bytes(content)), directory.resolve("s.k"));
    List<String> expanded =
        Cssc.command("get", List.of("-s", "-p", file)).succeed().out().lines().toList();
    for (int line = 0; line < candidates.size(); line++) {
      String candidate = candidates.get(line);
      assertThat(present(candidate)).as(candidate).isEqualTo(!expanded.get(line).equals(candidate));
    }
  }
}
