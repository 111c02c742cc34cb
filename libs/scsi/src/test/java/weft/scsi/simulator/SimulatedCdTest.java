package weft.scsi.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.scsi.command.DiscInformation.Status.APPENDABLE;
import static weft.scsi.command.DiscInformation.Status.BLANK;
import static weft.scsi.command.DiscInformation.Status.CLOSED;
import static weft.scsi.simulator.Bench.assertRefused;
import static weft.scsi.simulator.Bench.hex;
import static weft.scsi.simulator.Bench.noise;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Writes;

class SimulatedCdTest {
  private static final String TAO_MULTI = "01 c4 08";
  private static final String AT_ONCE = "02 00 00";
  private static final String ONE_DATA_TRACK =
      "4100001400000000 4101001000000000 4101011000000200 41aa011400000600";

  @TempDir Path dir;
  private Bench cd;

  @BeforeEach
  void load() throws IOException {
    cd = new Bench(dir.resolve("disc"), "media=cd-rw,capacity=30000");
  }

  @AfterEach
  void unload() throws IOException {
    cd.close();
  }

  @Test
  void tracksAndSessionsLeaveTheGapsOfARealDisc() throws IOException {
    cd.select(TAO_MULTI);
    cd.track(400);
    assertThat(cd.track(10)).isEqualTo(400 + 152);
    cd.close(Writes.CLOSE_SESSION);
    assertThat(cd.toc()).containsExactly(0, 552, 552 + 302);
    assertThat(cd.track(300)).isEqualTo(854 + 11_400);
    cd.close(Writes.CLOSE_SESSION);
    assertThat(cd.next()).isEqualTo(12_254 + 302 + 6900);
    assertThat(
            Arrays.copyOfRange(
                Files.readAllBytes(dir.resolve("disc")), 12_254 * 2048, 12_554 * 2048))
        .isEqualTo(noise(300 * 2048));
    assertThat(dir.resolve("disc.raw")).doesNotExist();
  }

  @Test
  void aTrackAtOnceEndsInTwoUnreadableSectors() throws IOException {
    cd.track(400);
    cd.close(Writes.CLOSE_SESSION);
    assertThat(cd.queries.recordedSectors()).isEqualTo(402);
    assertThat(cd.reads.data(399, 1, 0)).hasSize(2048);
    assertRefused("3/11/00", () -> cd.reads.data(400, 1, 0));
    assertRefused("3/11/00", () -> cd.reads.data(401, 1, 0));
    assertRefused("5/21/00", () -> cd.reads.data(402, 1, 0));
  }

  @Test
  void aWrongSequenceIsRefused() throws IOException {
    cd.select(AT_ONCE);
    assertRefused("5/2C/00", () -> cd.write(-150, 1));
    cd.select("01 00 08");
    assertRefused("5/64/00", () -> cd.write(0, 1));
    cd.select("01 04 08");
    assertRefused("5/2C/00", () -> cd.writes.sendCueSheet(hex(ONE_DATA_TRACK)));
    cd.write(0, 10);
    assertRefused("5/21/02", () -> cd.write(9, 1));
    assertRefused("5/21/02", () -> cd.write(11, 1));
    assertRefused("5/72/03", () -> cd.close(Writes.CLOSE_SESSION));
    cd.writes.synchronizeCache();
    cd.close(Writes.CLOSE_SESSION);
    assertRefused("5/30/05", () -> cd.write(452, 1));
  }

  @ParameterizedTest
  @CsvSource({
    "no lead-out, 4100001400000000 4101001000000000 4101011000000200",
    "no pause, 4100001400000000 4101011000000200 41aa011400000600",
    "short pause, 4100001400000000 4101001000000000 4101011000000100 41aa011400000600",
    "audio as data, 4100001400000000 4101000000000000 4101010000000200 41aa011400000600",
    "time goes back, 4100001400000000 4101001000000000 4101011000000800 41aa011400000600",
    "skipped track, 4100001400000000 4101001000000000 4101011000000200 4103011000000600 41aa011400000a00",
    "skipped index, 4100001400000000 4101001000000000 4101011000000200 4101031000000300 41aa011400000600",
    "too long, 4100001400000000 4101001000000000 4101011000000200 41aa011400090000"
  })
  void aFaultyCueSheetIsRefused(String fault, String sheet) throws IOException {
    cd.select(AT_ONCE);
    assertRefused("5/26/00", () -> cd.writes.sendCueSheet(hex(sheet)));
    assertThat(cd.status()).as(fault).isEqualTo(BLANK);
  }

  @Test
  void onlyASessionAtOnceCanOverburn() throws IOException {
    cd.close();
    cd = new Bench(dir.resolve("small"), "media=cd-r,capacity=200");
    assertRefused("5/21/00", () -> cd.write(0, 300));
    cd.select(AT_ONCE);
    cd.writes.sendCueSheet(hex(ONE_DATA_TRACK));
    cd.write(-150, 450);
    assertRefused("5/21/00", () -> cd.write(300, 1));
    cd.writes.synchronizeCache();
    assertThat(cd.toc()).containsExactly(0, 300);
  }

  @Test
  void aSessionAtOnceThatStopsEarlySpoilsTheDiscUntilItIsBlanked() throws IOException {
    cd.select(AT_ONCE);
    cd.writes.sendCueSheet(hex(ONE_DATA_TRACK));
    cd.write(-150, 200);
    cd.writes.synchronizeCache();
    assertThat(cd.queries.track(1).writable()).isFalse();
    assertRefused("5/72/03", () -> cd.close(Writes.CLOSE_SESSION));
    cd.writes.blank(1, 0, false);
    assertThat(cd.status()).isEqualTo(BLANK);
  }

  @Test
  void graphicsComeBackBesideAPositionThatTheDriveMade() throws IOException {
    cd.select(AT_ONCE);
    // The drive makes the pause, so the host starts at sector 0.
    cd.writes.sendCueSheet(
        hex(
            "0100000100000000 0101000100000000 0101014000000200 0101024000000300 01aa010100000600"));
    byte[] sent = noise(300 * 2448);
    cd.writes.write(0, 300, sent);
    cd.writes.synchronizeCache();
    byte[] found = cd.reads.raw(80, 1, false, true, 0);
    assertThat(HexFormat.of().formatHex(SubChannel.q(found, 2352)))
        .startsWith("01010200010500000305");
    for (int at = 0; at < 2448; at++) {
      int mask = at < 2352 ? 0xFF : 0x3F;
      assertThat(found[at] & mask).isEqualTo(sent[80 * 2448 + at] & mask);
    }
    assertRefused("5/64/00", () -> cd.reads.data(80, 1, 0));
  }

  @Test
  void aRawSessionWithNoTableOfContentsIsNoDisc() throws IOException {
    cd.select("03 00 01");
    for (int address = cd.next(); address < 400; address += 400) {
      cd.writes.write(address, 400, new byte[400 * 2368]);
    }
    cd.writes.synchronizeCache();
    assertThat(cd.status()).isEqualTo(APPENDABLE);
    assertRefused("5/24/00", cd::toc);
  }

  @Test
  void variablePacketsAreSevenSectorsApartAndFixedOnesHideThat() throws IOException {
    cd.select("00 05 08");
    cd.write(0, 20);
    cd.writes.synchronizeCache();
    assertThat(cd.track(300)).isEqualTo(27);
    assertRefused("3/11/00", () -> cd.reads.data(26, 1, 0));
    cd.writes.blank(0, 0, false);
    cd.select("00 25 08 00 00 00 00 00 00000020");
    cd.write(0, 20);
    cd.writes.synchronizeCache();
    assertThat(cd.next()).isEqualTo(32);
    assertThat(cd.queries.track(1).free()).isEqualTo(30_000 / 39 * 32 - 32);
  }

  @Test
  void aTestWriteLeavesNoTrace() throws IOException {
    cd.select("11 04 08");
    cd.track(300);
    assertThat(cd.next()).isEqualTo(452);
    cd.close(Writes.CLOSE_SESSION);
    assertThat(cd.status()).isEqualTo(BLANK);
    cd.close();
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void partsAreBlankedFromTheEnd() throws IOException {
    cd.select(TAO_MULTI);
    cd.track(300);
    cd.close(Writes.CLOSE_SESSION);
    cd.select("01 04 08");
    int second = cd.track(300);
    int third = cd.track(300);
    cd.close(Writes.CLOSE_SESSION);
    assertThat(cd.status()).isEqualTo(CLOSED);
    assertRefused("5/24/00", () -> cd.writes.blank(2, 3, false));
    cd.writes.blank(5, 0, false);
    cd.writes.blank(2, 3, false);
    assertThat(cd.next()).isEqualTo(third);
    cd.writes.reserveTrack(500);
    cd.writes.blank(3, 0, false);
    cd.select("00 25 08 00 00 00 00 00 00000020");
    cd.write(third, 96);
    cd.writes.blank(4, third + 32, false);
    assertThat(cd.next()).isEqualTo(third + 32);
    cd.writes.blank(6, 0, false);
    assertThat(cd.next()).isEqualTo(second);
    assertThat(cd.toc()).containsExactly(0, 302);
  }
}
