package weft.scsi.reading;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RescueMapTest {
  private static final String CLEAN =
      "# Weft map 1, sectors of 2048 bytes\n0x1000 ? 1\n0x0 0xA800 +\n0xA800 0x800 -\n0xB000 0x1000 ?\n";

  @TempDir Path scratch;

  @Test
  void anySeriesOfMarksAgreesWithAnArrayAndSurvivesItsFile() throws IOException {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      RescueMap map = new RescueMap();
      StringBuilder model = new StringBuilder();
      for (int step = 0; step < 40; step++) {
        int start = random.nextInt(50);
        int end = start + 1 + random.nextInt(12);
        String state = Character.toString("?*/-+".charAt(random.nextInt(5)));
        map.mark(start, end, state.charAt(0));
        model
            .repeat('?', Math.max(0, end - model.length()))
            .replace(start, end, state.repeat(end - start));
        assertThat(
                map.blocks().stream()
                    .map(
                        block ->
                            Character.toString(block.state())
                                .repeat((int) (block.end() - block.start()))))
            .as("seed %d", seed)
            .containsExactlyElementsOf(
                Pattern.compile("(.)\\1*")
                    .matcher(model)
                    .results()
                    .map(MatchResult::group)
                    .toList());
      }
      MapFile.write(scratch.resolve("map"), map, 2048, 0);
      assertThat(MapFile.read(scratch.resolve("map")).map().blocks()).isEqualTo(map.blocks());
    }
  }

  @Test
  void aMapAsEditorsSaveItMeansTheSame() throws IOException {
    List<RescueMap.Block> expected =
        List.of(
            new RescueMap.Block(0, 0xA800, '+'),
            new RescueMap.Block(0xA800, 0xB000, '-'),
            new RescueMap.Block(0xB000, 0xC000, '?'));
    for (String text :
        List.of(
            CLEAN,
            "\uFEFF" + CLEAN,
            CLEAN.replace("\n", " \r\n\r\n"),
            CLEAN.replace('\n', '\r'),
            CLEAN.replace(' ', '\t'),
            CLEAN.replace(' ', '\u00A0'),
            CLEAN.toLowerCase(Locale.ROOT),
            CLEAN.toUpperCase(Locale.ROOT),
            CLEAN.replace(" +", " + # read"),
            CLEAN.replace("0x800", "2048"),
            CLEAN.replace("0x800", "04000"),
            CLEAN.replace("? 1", "?").strip())) {
      assertThat(read(text.getBytes(UTF_8)))
          .as(text)
          .isEqualTo(new Read(expected, OptionalInt.of(2048)));
    }
    assertThat(read(("\uFEFF" + CLEAN).getBytes(StandardCharsets.UTF_16LE)).blocks())
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "0xA800 0x800,0xA000 0x800,line 4",
    "0xA800 0x800,0xA801 0x800,line 4",
    "0x800 -,0x800 x,line 4",
    "0x1000 ? 1,'',line 3",
    "0x800,089,line 4",
    "0x800,0x7FFFFFFFFFFFFFFF,line 4",
    "map 1,map 2,version 1"
  })
  void aFaultyMapIsRefusedByLine(String sound, String faulty, String message) {
    assertThatThrownBy(() -> read(CLEAN.replace(sound, faulty).getBytes(UTF_8)))
        .isInstanceOf(IOException.class)
        .hasMessageContaining(message);
  }

  private record Read(List<RescueMap.Block> blocks, OptionalInt sectorBytes) {}

  private Read read(byte[] text) throws IOException {
    MapFile file = MapFile.read(Files.write(scratch.resolve("map"), text));
    return new Read(file.map().blocks(), file.sectorBytes());
  }
}
