package weft.sccs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import weft.sccs.format.Checksum;

class ChecksumTest {
  @Test
  void summingByWordsEqualsSummingByBytes() {
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed);
      byte[] bytes = new byte[1 + random.nextInt(5000)];
      random.nextBytes(bytes);
      if (seed % 2 == 0) {
        Arrays.fill(bytes, (byte) 0xFF);
      }
      int signed = 0;
      int unsigned = 0;
      for (byte b : bytes) {
        signed += b;
        unsigned += b & 0xFF;
      }
      Checksum sum = new Checksum();
      int cut = random.nextInt(bytes.length);
      sum.add(bytes, 0, cut);
      sum.add(bytes, cut, bytes.length);
      assertThat(sum.signed()).as("seed %d", seed).isEqualTo(signed & 0xFFFF);
      assertThat(sum.unsigned()).as("seed %d", seed).isEqualTo(unsigned & 0xFFFF);
    }
  }
}
