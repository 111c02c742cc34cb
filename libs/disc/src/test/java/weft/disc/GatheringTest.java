package weft.disc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.age.ArchiveKey;
import weft.age.Identities;
import weft.files.Sha256;
import weft.testing.Command;
import weft.testing.Needs;

/** Encrypted discs, and discs that come one at a time. */
class GatheringTest {
  @TempDir Path scratch;

  private Identities identities;
  private ArchiveKey key;

  @BeforeEach
  void makeAKey() throws IOException {
    Path file = scratch.resolve("key");
    Command.of(Needs.program("age-keygen", "age"), "-o", file).succeed();
    identities = Identities.read(List.of(file));
    key =
        ArchiveKey.forRecipients(
            List.of(Command.of("age-keygen", "-y", file).succeed().out().strip()));
  }

  private Sample withRandomFiles(Sample sample, int count, int size, Random random)
      throws IOException {
    for (int n = 0; n < count; n++) {
      byte[] content = new byte[size];
      random.nextBytes(content);
      sample.with("folder/SCCS/s.file" + size + "-" + n, content, n % 2 == 0);
    }
    return sample;
  }

  private Restore.Report restore(DiscSet discs, String target) throws IOException {
    try (discs) {
      return Restore.newest(discs, _ -> true).into(scratch.resolve(target), _ -> true);
    }
  }

  private Map<String, String> plainTree(Sample sample) throws IOException {
    Night.restore(
        Night.of(9, 9, Night.DVD, null, sample).images().getFirst(), scratch.resolve("plain"));
    return Sample.treeAt(scratch.resolve("plain"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void inAnyOrderWithStopsAndALostDiscEverythingComesBack(int seed) throws IOException {
    Random random = new Random(seed);
    ArchiveKey used = seed % 2 == 0 ? key : null;
    Sample sample =
        withRandomFiles(
            withRandomFiles(Sample.random(scratch, seed), 9, 300_000, random),
            1,
            2_000_000,
            random);
    Night full = Night.encrypted(used, 1, 1, 1400, null, sample);
    List<Path> images = new ArrayList<>(full.images());
    assertThat(images).hasSizeGreaterThan(3);
    Path lost = images.remove(random.nextInt(images.size() - 1));
    images.addAll(
        Night.encrypted(used, 2, 2, 1400, full, withRandomFiles(sample, 2, 5000, random)).images());
    Collections.shuffle(images, random);
    Path folder = scratch.resolve("gathered");

    for (Path image : images) {
      new GatheredDiscs(folder, identities, _ -> true).add(Night.source(image));
    }
    GatheredDiscs discs = new GatheredDiscs(folder, identities, _ -> true);
    String volume = lost.getFileName().toString().replace(".iso", "");
    assertThat(discs.needed()).containsExactly(volume);
    discs.markLost(volume);
    for (String wanted : discs.needed()) {
      discs.add(
          Night.source(
              images.stream()
                  .filter(image -> image.endsWith(wanted + ".iso"))
                  .findFirst()
                  .orElseThrow()));
    }

    assertThat(discs.needed()).isEmpty();
    assertThat(discs.rebuilt()).containsExactly(volume);
    assertThat(restore(discs.discSet(), "back").damage()).isEmpty();
    assertThat(Sample.treeAt(scratch.resolve("back"))).isEqualTo(plainTree(sample));
  }

  @Test
  void damagePastTheParityLosesOnlyThePiecesThatItHits() throws IOException {
    Sample sample =
        withRandomFiles(new Sample(scratch, "secret-project"), 200, 20_000, new Random(1));
    byte[] image =
        Files.readAllBytes(Night.encrypted(key, 1, 1, Night.DVD, null, sample).images().getFirst());
    assertThat(new String(image, ISO_8859_1)).doesNotContain("secret-project", "s.file20000");
    int sectors = image.length / 2048;
    Arrays.fill(image, sectors / 4 * 2048, sectors / 2 * 2048, (byte) 0);

    Restore.Report report =
        restore(DiscSet.of(List.of(Night.source("disc", image, _ -> false)), identities), "back");

    int hit = sectors / 4 * 2048 / 20_000;
    assertThat(report.damage()).hasSizeBetween(hit - 8, hit + 8);
    assertThat(Sample.treeAt(scratch.resolve("back"))).hasSize(200 - report.damage().size());
    assertThat(plainTree(sample)).containsAllEntriesOf(Sample.treeAt(scratch.resolve("back")));
  }

  @Test
  void aWrongKeyOrNoneIsRefused() throws IOException {
    List<DiscSource> disc =
        List.of(
            Night.source(
                Night.encrypted(key, 1, 1, Night.DVD, null, Sample.random(scratch, 1))
                    .images()
                    .getFirst()));
    Command.of("age-keygen", "-o", scratch.resolve("other")).succeed();

    assertThatThrownBy(() -> DiscSet.of(disc))
        .hasMessageContaining("is encrypted; give the file with its private key");
    assertThatThrownBy(() -> DiscSet.of(disc, Identities.read(List.of(scratch.resolve("other")))))
        .hasMessageContaining("is encrypted to other keys");
  }

  @Test
  void aManifestThatWasReplacedWithItsSumIsRefused() throws IOException {
    Sample sample = new Sample(scratch, "p").with("SCCS/s.a", "honest".getBytes(UTF_8), false);
    Night night = Night.bare(1, 1, sample);
    String manifest =
        new String(Manifest.line(night.archive().manifest().iterator().next()), UTF_8);
    String forgedManifest =
        manifest.replace(Sha256.of("honest".getBytes(UTF_8)), Sha256.of("forged".getBytes(UTF_8)));
    String image =
        Files.readString(night.images().getFirst(), ISO_8859_1)
            .replace("honest", "forged")
            .replace(Sha256.of("honest".getBytes(UTF_8)), Sha256.of("forged".getBytes(UTF_8)))
            .replace(
                Sha256.of(manifest.getBytes(UTF_8)) + "  MANIFEST",
                Sha256.of(forgedManifest.getBytes(UTF_8)) + "  MANIFEST");

    assertThatThrownBy(
            () ->
                Night.restore(
                    List.of(Night.source("disc", image.getBytes(ISO_8859_1), _ -> false)),
                    scratch.resolve("back")))
        .hasMessageContaining("the manifest of disc is forged");
    assertThat(scratch.resolve("back/SCCS/s.a")).doesNotExist();
  }
}
