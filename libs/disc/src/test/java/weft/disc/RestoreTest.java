package weft.disc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.disc.iso.Iso.SECTOR;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.disc.iso.Damage;
import weft.disc.iso.FileTree;
import weft.disc.iso.Iso;
import weft.disc.iso.IsoFile;
import weft.disc.iso.IsoImage;
import weft.files.Trees;
import weft.scratch.Scratch;
import weft.testing.Command;

class RestoreTest {
  @TempDir Path dir;

  @Test
  void severalProjectsGetAFolderEach() throws IOException {
    Sample one = new Sample(dir, "one").with("SCCS/s.a");
    Sample two = new Sample(dir, "two").with("SCCS/s.b");

    Restore.Report report = Night.restore(two.image(one), target());

    assertThat(report.isComplete()).isTrue();
    assertThat(report.files()).isEqualTo(2);

    assertThat(Sample.treeAt(target())).containsOnlyKeys("one/SCCS/s.a", "two/SCCS/s.b");
  }

  @Test
  void aTargetWithFilesIsLeftAlone() throws IOException {
    Path image = new Sample(dir, "p").with("a").image();
    Path mine = Files.writeString(Files.createDirectory(target()).resolve("a"), "mine");

    assertThatThrownBy(() -> Night.restore(image, target()))
        .hasMessageContaining("is not an empty directory");
    assertThat(mine).hasContent("mine");
  }

  @Test
  void namesKeepTheirBytesInThePosixLocale() throws IOException {
    Sample sample = new Sample(dir, "p").with("日本/é");
    Command.of(
            Path.of(System.getProperty("java.home"), "bin/java"),
            "-cp",
            System.getProperty("java.class.path"),
            Restorer.class.getName(),
            sample.image(),
            target())
        .with(Map.of("LC_ALL", "POSIX"))
        .succeed();

    assertThat(Sample.treeAt(target())).isEqualTo(sample.tree());
  }

  static final class Restorer {
    private Restorer() {}

    public static void main(String[] arguments) throws IOException {
      Night.restore(Path.of(arguments[0]), Path.of(arguments[1]));
    }
  }

  @Test
  void aFlippedByteCostsOneNamedFile() throws IOException {
    byte[] image = threeFiles();
    image[find(image, "content of bb")] ^= 1;

    assertThat(restore(image).damage())
        .containsExactly(new Damage("projects/p/bb", "its content does not match its SHA-256"));
    assertThat(Sample.treeAt(target())).containsOnlyKeys("aa", "dd/cc");
  }

  @Test
  void anImageCutShortNamesWhatLayBeyondTheCut() throws IOException {
    byte[] image = threeFiles();

    assertThat(restore(Arrays.copyOf(image, find(image, "content of bb") + 3)).damage())
        .allMatch(damage -> damage.cause().contains("cut short"))
        .map(Damage::path)
        .containsExactly("projects/p/bb", "projects/p/dd/cc");
    assertThat(Sample.treeAt(target())).containsOnlyKeys("aa");
  }

  @Test
  void anUnreadableDirectoryNamesTheFilesInIt() throws IOException {
    byte[] image = threeFiles();

    assertThat(Night.restore(losing(image, find(image, "CC.;1") / SECTOR), target()).damage())
        .containsExactly(new Damage("projects/p/dd/cc", "missing from the disc"));
  }

  @Test
  void aDamagedLabelIsNotTakenForANewerFormat() throws IOException {
    byte[] image = threeFiles();
    image[find(image, "weft-disc 2") + 10] = '3';

    Restore.Report report = restore(image);

    assertThat(report.damage()).map(Damage::path).containsExactly("WEFT-DISC.txt");
    assertThat(Sample.treeAt(target())).containsOnlyKeys("aa", "bb", "dd/cc");
  }

  @Test
  void otherDiscsAreRefusedByNameBeforeAnythingIsWritten() {
    assertThatThrownBy(() -> restore(imageOf("WEFT-DISC.txt", "weft-disc 3\n")))
        .hasMessageContaining("format version 3");
    assertThatThrownBy(() -> restore(imageOf("holiday.jpg", "")))
        .hasMessageEndingWith("is not a readable Weft archive: it has no WEFT-DISC.txt");
    assertThatThrownBy(() -> restore(new byte[20 * SECTOR])).hasMessageContaining("no ISO 9660");
    assertThatThrownBy(() -> restore(new byte[0])).hasMessageContaining("cut short at 0 bytes");
    assertThat(target()).doesNotExist();
  }

  @Test
  void aForgedNameCannotLeaveTheTarget() throws IOException {
    byte[] image = threeFiles();
    put(image, find(image, "NM\7\1\0dd") + 5, "..");
    put(image, find(image, "projects/p/dd/cc"), "projects/p/../cc");
    put(image, find(image, "projects/p/dd/cc"), "projects/p/../cc");

    assertThat(restore(image).damage()).map(Damage::path).contains("projects/p/../cc");
    assertThat(dir.resolve("cc")).doesNotExist();
    assertThat(Sample.treeAt(target())).containsOnlyKeys("aa", "bb");
  }

  @Test
  void aDirectoryThatContainsItselfIsDamage() throws IOException {
    byte[] image = threeFiles();
    int record = find(image, "\2DD") - 32;
    Iso.putBoth32(ByteBuffer.wrap(image).position(record + 2), record / SECTOR);

    assertThat(restore(image).damage())
        .containsExactly(new Damage("projects/p/dd/cc", "missing from the disc"));
  }

  @Test
  void aForgedSizeIsNotBelieved() throws IOException {
    byte[] image = threeFiles();
    int record = find(image, "SHA256SUMS.;1") - 33;
    ByteBuffer fields = ByteBuffer.wrap(image).position(record + 2);
    Iso.putBoth32(fields, 1_000_000);
    Iso.putBoth32(fields, 0xFFFF_FFFFL);

    assertThat(restore(image).damage()).map(Damage::path).contains("WEFT-DISC.txt", "MANIFEST.txt");
  }

  @Test
  void afterAnyDamageEachFileIsRightOrNamed() throws IOException {
    Sample sample = Sample.random(dir, 1);
    byte[] sound = Files.readAllBytes(sample.image());
    int metadataEnd = find(sound, "weft-disc 2\nvolume 2027-03-04-0") + SECTOR;
    int damagedRuns = 0;
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      byte[] image = sound.clone();
      int start = 16 * SECTOR;
      int at = random.nextInt(start, seed % 2 == 0 ? metadataEnd : image.length - 150 * SECTOR);
      int lost = -1;
      switch (seed % 5) {
        case 0 -> lost = at / SECTOR;
        case 1 -> Arrays.fill(image, at / SECTOR * SECTOR, (at / SECTOR + 1) * SECTOR, (byte) 0);
        default -> {
          while (image[at] == 0 && at > start) {
            at--;
          }
          image[at] ^= (byte) (1 << random.nextInt(8));
        }
      }
      Trees.delete(target());
      Restore.Report report;
      try {
        report = Night.restore(losing(image, lost), target());
      } catch (IOException e) {
        int root = find(sound, "SHA256SUMS.;1") / SECTOR;
        assertThat(at / SECTOR).as("seed %d: %s", seed, e).isIn(16, root);
        continue;
      }
      Map<String, String> restored = Sample.treeAt(target());
      List<String> named = report.damage().stream().map(Damage::path).toList();
      for (Map.Entry<String, String> file : sample.tree().entrySet()) {
        String found = restored.remove(file.getKey());
        if (found == null) {
          assertThat(named).as("seed %d", seed).contains("projects/p/" + file.getKey());
        } else {
          assertThat(found).as("seed %d", seed).isEqualTo(file.getValue());
        }
      }
      assertThat(restored).as("seed %d", seed).isEmpty();
      damagedRuns += report.isComplete() ? 0 : 1;
    }
    assertThat(damagedRuns).isGreaterThan(50);
  }

  private static List<DiscSource> losing(byte[] image, int lost) {
    return List.of(Night.source("disc", image, sector -> sector == lost));
  }

  private byte[] threeFiles() throws IOException {
    return Files.readAllBytes(new Sample(dir, "p").with("aa", "bb", "dd/cc").image());
  }

  private static byte[] imageOf(String path, String text) throws IOException {
    ByteArrayOutputStream image = new ByteArrayOutputStream();
    byte[] bytes = text.getBytes(UTF_8);
    FileTree tree = new FileTree(Scratch.inMemory());
    tree.add(new IsoFile(path, bytes.length, false));
    new IsoImage("X", Sample.MADE, tree, (_, out) -> out.write(bytes), 0).writeTo(image);
    return image.toByteArray();
  }

  private static int find(byte[] image, String text) {
    int at = new String(image, ISO_8859_1).indexOf(text);
    assertThat(at).as("the place of %s", text).isPositive();
    return at;
  }

  private static void put(byte[] image, int at, String text) {
    ByteBuffer.wrap(image).put(at, text.getBytes(ISO_8859_1));
  }

  private Restore.Report restore(byte[] image) throws IOException {
    return Night.restore(Files.write(dir.resolve("disc.iso"), image), target());
  }

  private Path target() {
    return dir.resolve("target");
  }
}
