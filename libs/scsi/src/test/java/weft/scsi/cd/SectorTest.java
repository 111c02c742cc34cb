package weft.scsi.cd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SectorTest {
  @Test
  void scatteredWrongBytesAndShortBurstsAreMendedAndWorseIsNeverPassed() {
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      byte[] sound = new byte[Sector.BYTES];
      random.nextBytes(sound);
      Sector.sealMode1(sound, seed);
      byte[] worn = sound.clone();
      int burst = 16 + random.nextInt(1900);
      (seed % 2 == 0 ? random.ints(12, 16, 2064) : IntStream.range(burst, burst + 80))
          .forEach(at -> worn[at] = (byte) ~sound[at]);
      byte[] ruined = sound.clone();
      Arrays.fill(ruined, 100, 900, (byte) 0);

      assertThat(Sector.correctMode1(worn)).as("seed %d", seed).isTrue();
      assertThat(Arrays.copyOf(worn, 2064))
          .as("seed %d", seed)
          .isEqualTo(Arrays.copyOf(sound, 2064));
      assertThat(Sector.correctMode1(ruined)).as("seed %d", seed).isFalse();
    }
  }

  @Test
  void everyAddressOfADiscAndItsLeadInHasItsOwnTime() {
    assertThat(IntStream.range(-45_150, 404_850))
        .allMatch(address -> Msf.ofAddress(address).address() == address);
    assertThat(Msf.ofAddress(-11_635)).hasToString("97:26:65");
  }
}
