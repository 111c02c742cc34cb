package weft.bucket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.testing.servers.S3Server;

/** Against SeaweedFS, which checks each Content-MD5. */
class BucketTest {
  @TempDir Path dir;

  @Test
  void aReadResumesAtAnyOffset() throws Exception {
    Bucket bucket = new Bucket("s3://weft/resume", S3Server.shared()::setting);
    byte[] bytes = new byte[(17 << 20) + 5];
    new Random(1).nextBytes(bytes);
    bucket.put("image", Files.write(dir.resolve("image"), bytes), _ -> {});

    for (int offset : new int[] {0, 1, (16 << 20) - 1, bytes.length - 1, bytes.length}) {
      try (InputStream in = bucket.open("image", offset)) {
        assertThat(in.readAllBytes()).isEqualTo(Arrays.copyOfRange(bytes, offset, bytes.length));
      }
    }
    assertThatThrownBy(() -> bucket.open("other", 5)).isInstanceOf(NoSuchFileException.class);
  }

  @Test
  void aWrongKeyIsARefusalEvenInTheMiddleOfALargeWrite() throws Exception {
    S3Server server = S3Server.shared();
    Bucket bucket =
        new Bucket(
            "s3://weft",
            name -> name.endsWith("secret-key") ? Optional.of("x") : server.setting(name));
    Path file = Files.write(dir.resolve("image"), new byte[16 << 20]);

    assertThatThrownBy(() -> bucket.put("image", file, _ -> {}))
        .isExactlyInstanceOf(IOException.class)
        .hasMessageContaining("check the WEFT_S3_* keys");
  }
}
