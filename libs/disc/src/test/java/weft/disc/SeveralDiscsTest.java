package weft.disc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.disc.iso.Damage;
import weft.disc.iso.Iso;
import weft.files.Sha256;
import weft.model.ManifestEntry;
import weft.scratch.Sequences;

class SeveralDiscsTest {
  private static final int SMALL = 900;

  @TempDir Path dir;

  @Test
  void eachProjectComesFromItsNewestDiscInAnyOrder() throws IOException {
    DiscSource old = disc(1, 3, new Sample(dir, "p").with("kept", "deleted"));
    DiscSource latest = disc(2, 4, new Sample(dir, "p").with("kept", "added"));
    DiscSource other = disc(1, 9, new Sample(dir, "q").with("own"));

    for (List<DiscSource> order :
        List.of(List.of(old, latest, other), List.of(other, latest, old))) {
      Path target = Files.createTempDirectory(dir, "out");
      assertThat(Night.restore(order, target).damage()).isEmpty();
      assertThat(Sample.treeAt(target)).containsOnlyKeys("p/kept", "p/added", "q/own");
    }
  }

  @Test
  void aDamagedFileComesFromAnotherDiscOnlyIfThatHasTheSameContent() throws IOException {
    DiscSource old =
        disc(
            1,
            3,
            new Sample(dir, "p")
                .with("kept", "content of kept".getBytes(UTF_8), true)
                .with("changed", new byte[] {1}, false));
    DiscSource latest =
        disc(
            2,
            4,
            new Sample(dir, "p").with("kept", "changed"),
            "content of kept",
            "content of changed");

    assertThat(Night.restore(List.of(old, latest), out()).damage())
        .extracting(Damage::path)
        .containsExactly("projects/p/changed");
    assertThat(Sample.treeAt(out())).isEqualTo(new Sample(dir, "p").with("kept").tree());
  }

  @Test
  void aLaterDiscWithAnEarlierChangesetIsRefused() throws IOException {
    List<DiscSource> forked =
        List.of(
            disc(1, 9, new Sample(dir, "p").with("a")), disc(2, 4, new Sample(dir, "p").with("a")));

    assertThatThrownBy(() -> Night.restore(forked, out()))
        .hasMessageContaining("night1 and night2 hold different histories of p");
    assertThat(out()).doesNotExist();
  }

  @Test
  void aDiscThatCannotBeReadIsNamedAndTheRestIsRestored() throws IOException {
    List<DiscSource> pile =
        List.of(
            Night.source("ruined", new byte[400 * Iso.SECTOR], _ -> true),
            disc(1, 3, new Sample(dir, "p").with("a")));

    assertThat(Night.restore(pile, out()).damage())
        .extracting(Damage::path)
        .containsExactly("ruined");
    assertThat(Sample.treeAt(out())).containsOnlyKeys("a");
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void anArchiveSpansDiscsAndItsParityDiscReplacesAnyOneOfThem(long seed) throws IOException {
    Random random = new Random(seed);
    Sample sample =
        Sample.random(dir, seed)
            .with(
                "larger than a disc",
                noise(random, SMALL * Iso.SECTOR + random.nextInt(5000)),
                true)
            .with("z", noise(random, 300_000), false);
    Night night = Night.of(1, 7, SMALL, null, sample);
    List<Path> images = night.images();

    assertThat(images)
        .hasSizeGreaterThan(3)
        .allSatisfy(image -> assertThat(Files.size(image)).isLessThanOrEqualTo(SMALL * Iso.SECTOR));
    assertThat(
            Sequences.stream(night.archive().manifest())
                .filter(entry -> entry.part() > 0)
                .map(ManifestEntry::path))
        .containsOnly("projects/p/larger than a disc");
    for (Path lost : images) {
      List<DiscSource> rest =
          sources(images.stream().filter(image -> !image.equals(lost)).toList());
      Collections.shuffle(rest, random);
      Path target = Files.createTempDirectory(dir, "out");
      assertThat(Night.restore(rest, target).damage()).as("without %s", lost).isEmpty();
      assertThat(Sample.treeAt(target)).isEqualTo(sample.tree());
    }

    Restore.Report report = Night.restore(sources(images.subList(2, images.size())), out());
    assertThat(report.missing()).isEqualTo(night.archive().volumes().subList(0, 2));
    assertThat(
            Stream.concat(
                Sample.treeAt(out()).keySet().stream(),
                report.damage().stream()
                    .map(damage -> damage.path().substring("projects/p/".length()))))
        .containsExactlyInAnyOrderElementsOf(sample.tree().keySet());
  }

  @Test
  void theParityDiscAlsoStandsInForADiscThatIsDamagedPastItsOwnParity() throws IOException {
    Sample sample = new Sample(dir, "p").with("big", noise(new Random(1), 1_500_000), false);
    List<Path> images = Night.of(1, 7, SMALL, null, sample).images();
    List<DiscSource> sources = sources(images);
    sources.set(
        0,
        Night.source(
            "half", Files.readAllBytes(images.getFirst()), sector -> sector > 200 && sector < 600));

    assertThat(Night.restore(sources, out()).damage()).isEmpty();
    assertThat(Sample.treeAt(out())).isEqualTo(sample.tree());
  }

  @Test
  void aParityDiscIsNotMadeForVolumesThatWereBurnedOtherwise() throws IOException {
    Night night =
        Night.of(1, 7, SMALL, null, new Sample(dir, "p").with("big", new byte[1_500_000], false));

    assertThatThrownBy(
            () ->
                night
                    .archive()
                    .master(
                        night.archive().volumes().getLast(),
                        "1",
                        (_, _) -> sha256 -> Files.newInputStream(dir.resolve(sha256)),
                        List.of("other"),
                        dir.resolve("image"),
                        _ -> {}))
        .hasMessageContaining("another release");
  }

  @Test
  void anIncrementHoldsWhatChangedAndNamesTheDiscOfAllElse() throws IOException {
    Night full =
        Night.of(
            1, 3, Night.DVD, null, new Sample(dir, "p").with("same", "deleted", "changed", "mode"));
    Sample later =
        new Sample(dir, "p")
            .with("same", "added")
            .with("changed", new byte[] {1}, false)
            .with("mode", "content of mode".getBytes(UTF_8), true);
    Night increment = Night.of(2, 4, Night.DVD, full, later);
    DiscSource disc = Night.source(increment.images().getFirst());

    Restore.Report alone = Night.restore(List.of(disc), dir.resolve("alone"));
    assertThat(Sample.treeAt(dir.resolve("alone"))).containsOnlyKeys("added", "changed", "mode");
    assertThat(alone.missing()).isEqualTo(full.archive().volumes());
    assertThat(alone.damage())
        .containsExactly(
            new Damage(
                "projects/p/same",
                "it is on " + full.archive().volumes().getFirst() + ", which is missing"));
    assertThat(Night.restore(List.of(disc, Night.source(full.images().getFirst())), out()).damage())
        .isEmpty();
    assertThat(Sample.treeAt(out())).isEqualTo(later.tree());
  }

  @Test
  void aDiscTooSmallForTheManifestIsRefused() {
    assertThatThrownBy(() -> Night.of(1, 7, 310, null, new Sample(dir, "p").with("a")))
        .hasMessageContaining("load a larger blank");
  }

  @Test
  void everyNightOfAnAppendedDiscIsFoundWhereverARunIsLost() throws IOException {
    ByteArrayOutputStream disc = new ByteArrayOutputStream();
    List<AppendedSession.Night> nights = new ArrayList<>();
    for (String project : List.of("p", "q", "r")) {
      Night night = Night.of(nights.size(), 1, Night.DVD, null, new Sample(dir, project).with("a"));
      nights.add(
          AppendedSession.write(
              "1a",
              nights,
              disc.size() / Iso.SECTOR,
              night.archive().volumes().getFirst(),
              night.images().getFirst(),
              Sample.MADE,
              dir.resolve("session")));
      disc.writeBytes(Files.readAllBytes(dir.resolve("session")));
      disc.writeBytes(new byte[7 * Iso.SECTOR]);
    }

    for (int start = 0; start < disc.size() / Iso.SECTOR; start += 111) {
      int first = start;
      Path target = Files.createTempDirectory(dir, "out");
      assertThat(
              Night.restore(
                      List.of(
                          Night.source(
                              "disc",
                              disc.toByteArray(),
                              sector -> sector >= first && sector < first + 45)),
                      target)
                  .damage())
          .as("from %d", start)
          .isEmpty();
      assertThat(Sample.treeAt(target)).containsOnlyKeys("p/a", "q/a", "r/a");
    }
  }

  @Test
  void anInspectionMapsTheDamageAndSaysHowMuchParityIsLeft() throws IOException {
    Path image =
        Night.of(
                1,
                7,
                Night.DVD,
                null,
                new Sample(dir, "p").with("big", noise(new Random(1), 3_000_000), false))
            .images()
            .getFirst();
    byte[] bytes = Files.readAllBytes(image);
    String sha256 = Sha256.of(bytes);

    assertThat(Inspection.of(Night.source(image), sha256, dir))
        .returns(0L, Inspection::damaged)
        .returns(100, Inspection::parityLeft);
    DiscSource scratched = Night.source("scratched", bytes, sector -> sector < 100);
    Inspection worn = Inspection.of(scratched, sha256, dir);
    assertThat(worn)
        .returns(100L, Inspection::damaged)
        .returns(0L, Inspection::lost)
        .returns(Optional.of(sha256), Inspection::sha256);
    assertThat(worn.parityLeft()).isBetween(60, 80);
    assertThat(worn.map()).matches("r{18,21}\\.+");
    assertThat(scratched.discName()).contains(image.getFileName().toString().replace(".iso", "a"));
    assertThat(
            Inspection.of(
                    Night.source("ruined", bytes, sector -> sector > 500 && sector < 1200),
                    sha256,
                    dir)
                .map())
        .matches("\\.+x+\\.+");
    assertThat(Inspection.of(Night.source(image), "0".repeat(64), dir).map())
        .as("another disc")
        .matches("x+");
  }

  private static byte[] noise(Random random, int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }

  private static List<DiscSource> sources(List<Path> images) throws IOException {
    List<DiscSource> sources = new ArrayList<>();
    for (Path image : images) {
      sources.add(Night.source(image));
    }
    return sources;
  }

  /** Without parity, and with each of these texts spoilt. */
  private static DiscSource disc(int night, long changeset, Sample sample, String... spoilt)
      throws IOException {
    byte[] image = Files.readAllBytes(Night.bare(night, changeset, sample).images().getFirst());
    for (String text : spoilt) {
      image[new String(image, ISO_8859_1).indexOf(text)] = 0;
    }
    return Night.source("night" + night, image, _ -> false);
  }

  private Path out() {
    return dir.resolve("out");
  }
}
