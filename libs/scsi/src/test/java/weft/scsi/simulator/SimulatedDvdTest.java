package weft.scsi.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static weft.scsi.command.DiscInformation.Status.APPENDABLE;
import static weft.scsi.command.DiscInformation.Status.CLOSED;
import static weft.scsi.simulator.Bench.assertRefused;
import static weft.scsi.simulator.Bench.noise;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.scsi.command.Formats;
import weft.scsi.command.Medium;
import weft.scsi.command.Writes;

class SimulatedDvdTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({"dvd-r,2,28720", "dvd-rw,2,28720", "dvd+r,5,2096", "dvd+r-dl,6,2096", "bd-r,6,64"})
  void aSecondSessionFollowsItsMediumsGap(String media, int finalise, int second)
      throws IOException {
    try (Bench drive = open("media=" + media)) {
      drive.select("00 c5 08");
      drive.write(0, 40);
      assertRefused("5/21/02", () -> drive.write(0, 1));
      assertRefused("5/72/03", () -> drive.close(Writes.CLOSE_SESSION));
      drive.close(Writes.CLOSE_TRACK);
      drive.close(Writes.CLOSE_SESSION);
    }
    try (Bench drive = open("")) {
      assertThat(drive.status()).isEqualTo(APPENDABLE);
      assertThat(drive.track(32)).isEqualTo(second);
      drive.close(finalise);
      assertThat(drive.status()).isEqualTo(CLOSED);
      assertThat(drive.reads.fromMedium(second, 32, 0)).isEqualTo(noise(32 * 2048));
    }
  }

  @Test
  void aDiscAtOnceNeedsItsSizeFirstAndLengthsThatAgree() throws IOException {
    try (Bench drive = open("media=dvd-r")) {
      drive.select("02 05 08");
      assertRefused("5/2C/00", () -> drive.write(0, 16));
      drive.writes.reserveTrack(1031);
      drive.write(0, 1024);
      assertRefused("5/24/00", () -> drive.writes.write(1024, 7, new byte[16 * 2048]));
      assertRefused("5/24/00", () -> drive.writes.write(1024, 16, new byte[7 * 2048]));
      assertRefused("5/21/00", () -> drive.write(1024, 17));
      drive.write(1024, 7);
      drive.writes.synchronizeCache();
      assertThat(drive.status()).isEqualTo(CLOSED);
    }
  }

  @Test
  void aFastBlankLeavesADvdRwForWritingAtOnceOnly() throws IOException {
    try (Bench drive = open("media=dvd-rw")) {
      drive.writes.blank(1, 0, false);
      assertThat(drive.queries.hasFeature(0x21)).isFalse();
      assertRefused("5/64/00", () -> drive.write(0, 16));
      drive.writes.blank(0, 0, false);
      assertThat(drive.track(16)).isZero();
    }
  }

  @Test
  void restrictedOverwriteTakesWholeBlocksAndGrowsOnlyWhenTold() throws IOException {
    try (Bench drive = open("media=dvd-rw")) {
      drive.writes.format(new Formats.Offer(0x15, 0, 16));
      assertThat(drive.queries.medium()).isEqualTo(Medium.DVD_RW_FORMATTED);
      assertRefused("5/21/02", () -> drive.write(16, 16));
      drive.write(0, 32);
      drive.close(Writes.CLOSE_SESSION);
      drive.write(16, 16);
      assertRefused("5/21/02", () -> drive.write(1, 16));
      assertRefused("5/21/00", () -> drive.write(32, 16));
      drive.writes.format(new Formats.Offer(0x13, 0, 16));
      drive.write(32, 16);
      drive.close(Writes.CLOSE_SESSION);
      assertThat(drive.queries.recordedSectors()).isEqualTo(48);
    }
  }

  @ParameterizedTest
  @CsvSource({"dvd+rw,38,2295104", "bd-re,0,11826176", "bd-re,49,12219392"})
  void aDiscForOverwritingMustBeFormattedFirst(String media, int type, long sectors)
      throws IOException {
    try (Bench drive = open("media=" + media)) {
      assertRefused("5/30/10", () -> drive.write(0, 1));
      drive.writes.format(drive.queries.formats().offer(type).orElseThrow());
    }
    try (Bench drive = open("")) {
      assertThat(drive.queries.recordedSectors()).isEqualTo(sectors);
      drive.write(100, 2);
      byte[] later = drive.write(100, 1);
      assertThat(drive.reads.fromMedium(100, 1, 0)).isEqualTo(later);
      assertThat(drive.reads.fromMedium(5000, 1, 0)).containsOnly(0);
    }
  }

  @ParameterizedTest
  @CsvSource({"media=bd-r,12219392", "'media=bd-r,formatted',11826176"})
  void formattingCostsABdRItsSpares(String options, int free) throws IOException {
    try (Bench drive = open(options)) {
      assertThat(drive.queries.track(1).free()).isEqualTo(free);
    }
  }

  @Test
  void aLayerBreakIsSetOnceOnABlank() throws IOException {
    try (Bench drive = open("media=dvd+r-dl")) {
      assertRefused("5/26/00", () -> drive.writes.sendLayerAddress(0x20, 100));
      drive.writes.sendLayerAddress(0x20, 160);
      assertThat(drive.queries.track(1).free()).isEqualTo(320);
      assertRefused("5/2C/00", () -> drive.writes.sendLayerAddress(0x20, 160));
    }
  }

  @Test
  void aLayerJumpNeedsItsWriteType() throws IOException {
    try (Bench drive = open("media=dvd-r-dl")) {
      assertRefused("5/2C/00", () -> drive.writes.sendLayerAddress(0x23, 159));
      drive.select("04 05 08");
      drive.writes.sendLayerAddress(0x23, 159);
      drive.track(320);
      assertThat(drive.queries.medium()).isEqualTo(Medium.DVD_R_DL_JUMP);
    }
  }

  private Bench open(String options) throws IOException {
    return new Bench(dir.resolve("disc"), options);
  }
}
