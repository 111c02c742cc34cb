package weft.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.testing.Command;
import weft.testing.Needs;

class DiscCommandsTest {
  private static final int SECTOR = 2048;

  @TempDir Path dir;
  private Path image;

  @BeforeEach
  void tree() throws IOException {
    Needs.program("xorriso", "xorriso");
    Needs.program("dvdisaster", "dvdisaster");
    image = dir.resolve("disc.iso");
    byte[] noise = new byte[3000 * SECTOR];
    new Random(1).nextBytes(noise);
    Files.write(Files.createDirectory(dir.resolve("tree")).resolve("noise"), noise);
  }

  @Test
  void xorrisoGivesBackNamesModesTimesLinksAndEmptyDirectories() {
    shell(
        """
        cd tree; deep=$(printf 'level/%.0s' {1..20}); long=$(printf 'n%.0s' {1..253})
        mkdir -p empty "$deep"; echo deep >"$deep/$long"; echo a >Case; echo b >case; : >'été 日本'
        ln -s "../tree/./$deep$long" "${long/n/l}"; ln -s /etc/nothing absolute; ln -s noise near
        chmod 750 case; chmod 700 empty; find . -exec touch -h -d '2001-02-03 04:05:06' {} +""");

    assertThat(weft("disc build tree -o disc.iso"))
        .startsWith("0 Built disc.iso and read it back: 8 files");

    String listing =
        "find . -mindepth 1 \\( -type l -printf '%p %l\\n' -o -printf '%p %y %m %T@\\n' \\) | sort";
    shell(
        "xorriso -osirrox on -indev disc.iso -extract / copy; diff -r --no-dereference tree copy");
    assertThat(shell("cd copy; " + listing)).isEqualTo(shell("cd tree; " + listing));
    assertThat(weft("disc verify disc.iso")).startsWith("0 disc.iso is sound");
  }

  @Test
  void dvdisasterFindsOurImageGoodAndRepairsIt() throws IOException {
    weft("disc build tree -o disc.iso");
    byte[] sound = Files.readAllBytes(image);
    assertThat(sound.length / SECTOR % 16).isZero();
    assertThat(shell("dvdisaster -i disc.iso -t 2>&1"))
        .containsPattern("(?s)data md5sum.*good.*crc md5sum.*good.*ecc md5sum.*good")
        .doesNotContainIgnoringCase("bad");
    zero(100, 400);

    shell("dvdisaster -i disc.iso -f");

    assertThat(image).hasBinaryContent(sound);
  }

  @Test
  void verifyChangesNothingAndRepairMendsInPlace() throws IOException {
    weft("disc build tree -o disc.iso");
    byte[] sound = Files.readAllBytes(image);
    zero(16, 400);

    assertThat(weft("disc verify disc.iso"))
        .startsWith("1 ")
        .contains("400 damaged sectors, which its parity can repair");
    assertThat(weft("disc repair disc.iso"))
        .startsWith("0 Repaired 400 sectors")
        .contains("is sound");
    assertThat(image).hasBinaryContent(sound);
  }

  @Test
  void eachFileThatIsPastRepairIsNamed() throws IOException {
    Files.writeString(dir.resolve("tree/early"), "spared");
    weft("disc build tree -o disc.iso --parity 5%");
    zero(1000, 1000);

    assertThat(weft("disc repair disc.iso"))
        .startsWith("1 ")
        .contains("noise: 1000 of its 3000 sectors are lost")
        .doesNotContain("early");

    shell("truncate -s 1M disc.iso");
    assertThat(weft("disc verify disc.iso"))
        .startsWith("1 ")
        .contains("noise: ", "no parity")
        .doesNotContain("early");
  }

  @Test
  void whatCannotBeDoneIsRefusedAndLeavesNothing() {
    assertThat(weft("disc build tree -o tree/disc.iso")).contains("would be inside");
    assertThat(weft("disc build tree -o disc.iso --parity 201")).contains("from 0 to 200");
    assertThat(weft("disc build tree -o bare.iso --parity 0")).contains("without parity");
    assertThat(weft("disc verify bare.iso"))
        .startsWith("1 ")
        .contains("nothing to check it against");
    assertThat(weft("disc build tree -o bare.iso")).contains("is there already");
    assertThat(weft("disc verify tree")).contains("is not an image file");
    shell("mkfifo tree/pipe");
    assertThat(weft("disc build tree -o disc.iso"))
        .startsWith("1 ")
        .contains("pipe is a device, pipe or socket");
    assertThat(dir.toFile().list()).containsExactlyInAnyOrder("tree", "bare.iso");
  }

  private void zero(int first, int sectors) {
    shell("dd if=/dev/zero of=disc.iso bs=2048 conv=notrunc seek=" + first + " count=" + sectors);
  }

  /** The status, and then all that was printed. */
  private String weft(String words) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    return Weft.run(dir, Map.of(), out, out, words.split(" ", -1)) + " " + out.toString(UTF_8);
  }

  private String shell(String script) {
    return Command.of("bash", "-euc", script).in(dir).succeed().out();
  }
}
