package weft.disc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeveralDiscsTest {
  @TempDir Path dir;

  @Test
  void eachProjectComesFromItsNewestDiscInAnyOrder() throws IOException {
    Restore.Source old = disc(1, 3, new Sample(dir, "p").with("kept", "deleted"));
    Restore.Source latest = disc(2, 4, new Sample(dir, "p").with("kept", "added"));
    Restore.Source other = disc(1, 9, new Sample(dir, "q").with("own"));

    for (List<Restore.Source> order :
        List.of(List.of(old, latest, other), List.of(other, latest, old))) {
      Path target = Files.createTempDirectory(dir, "out");
      Restore.Report report = Restore.from(order, target);

      assertThat(report.damage()).isEmpty();
      assertThat(Sample.treeAt(target)).containsOnlyKeys("p/kept", "p/added", "q/own");
      assertThat(report.label().orElseThrow().projects())
          .extracting(DiscLabel.Project::changeset)
          .containsExactly(4L, 9L);
    }
  }

  @Test
  void aDamagedFileComesFromAnotherDiscOnlyIfThatHasTheSameContent() throws IOException {
    Restore.Source old =
        disc(1, 3, new Sample(dir, "p").with("kept").with("changed", new byte[] {1}, false));
    Restore.Source latest =
        disc(
            2,
            4,
            new Sample(dir, "p").with("kept", "changed"),
            "content of kept",
            "content of changed");

    Restore.Report report = Restore.from(List.of(old, latest), dir.resolve("out"));

    assertThat(report.damage()).extracting(Damage::path).containsExactly("projects/p/changed");
    assertThat(Sample.treeAt(dir.resolve("out")))
        .isEqualTo(new Sample(dir, "p").with("kept").tree());
  }

  @Test
  void aLaterDiscWithAnEarlierChangesetIsRefused() throws IOException {
    List<Restore.Source> forked =
        List.of(
            disc(1, 9, new Sample(dir, "p").with("a")), disc(2, 4, new Sample(dir, "p").with("a")));

    assertThatThrownBy(() -> Restore.from(forked, dir.resolve("out")))
        .hasMessageContaining("night1 and night2 hold different histories of p");
    assertThat(dir.resolve("out")).doesNotExist();
  }

  /** Without parity, and with each of these texts spoilt. */
  private Restore.Source disc(int night, long changeset, Sample sample, String... spoilt)
      throws IOException {
    Archive.Project project = sample.project();
    DiscLabel.Project state =
        new DiscLabel.Project(project.state().name(), changeset, project.state().digest());
    Path file = Files.createTempFile(dir, "disc", ".iso");
    new Archive(
            Sample.MADE.plus(Duration.ofDays(night)),
            List.of(new Archive.Project(state, project.files(), project.changelog())),
            0)
        .writeTo(file, _ -> {});
    byte[] image = Files.readAllBytes(file);
    for (String text : spoilt) {
      image[new String(image, ISO_8859_1).indexOf(text)] = 0;
    }
    return new Restore.Source(
        "night" + night,
        (first, count) ->
            Arrays.copyOfRange(image, (int) first * Iso.SECTOR, (int) (first + count) * Iso.SECTOR),
        image.length / Iso.SECTOR);
  }
}
