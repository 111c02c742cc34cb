package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WrongClockTest {
  @TempDir Path dir;

  @Test
  void aDiscThatIsDatedAheadDoesNotHideTheLaterChangesets() throws IOException {
    Sample early = new Sample(dir, "p").with("a");
    Sample late =
        new Sample(dir, "p")
            .with("a", "b")
            .with(
                "SCCS/weft/log",
                ("weft-log 1\nchangeset 4 " + "ab".repeat(32) + "\n").getBytes(UTF_8),
                false);

    try (DiscSet discSet =
        DiscSet.of(
            List.of(
                Night.source(Night.bare(60, 4, early).images().getFirst()),
                Night.source(Night.bare(1, 9, late).images().getFirst())))) {
      Restore restore = Restore.newest(discSet, _ -> true);

      assertThat(restore.into(dir.resolve("out"), _ -> true).damage()).isEmpty();
      assertThat(Sample.treeAt(dir.resolve("out"))).isEqualTo(late.tree());
      assertThat(restore.misdated()).singleElement().asString().startsWith("2027-05-03");
    }
  }
}
