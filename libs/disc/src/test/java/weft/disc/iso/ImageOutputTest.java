package weft.disc.iso;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ImageOutputTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, ImageOutput.PIECE, 3 * ImageOutput.PIECES * ImageOutput.PIECE + 5})
  void theFileAndTheDigestGetEveryByteInOrder(int size) throws IOException {
    Random random = new Random(size);
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    ByteArrayOutputStream digested = new ByteArrayOutputStream();

    try (ImageOutput out =
        new ImageOutput(
            Channels.newChannel(file),
            (piece, length) -> digested.write(piece, 0, length),
            _ -> {})) {
      for (int at = 0; at < size; ) {
        int length = Math.min(size - at, random.nextInt(2 * ImageOutput.PIECE));
        out.write(bytes, at, length);
        at += length;
      }
      out.finish();
    }

    assertThat(Arrays.mismatch(file.toByteArray(), bytes)).isEqualTo(-1);
    assertThat(Arrays.mismatch(digested.toByteArray(), bytes)).isEqualTo(-1);
  }
}
