package weft.bucket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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

  @ParameterizedTest
  @ValueSource(ints = {1000, 17 << 20})
  void aLockedObjectCannotBeDeletedAndAnotherGoesWithAllItsVersions(int size) throws Exception {
    S3Server server = S3Server.shared();
    server
        .curl(
            "../locked" + size,
            "--request",
            "PUT",
            "--header",
            "x-amz-bucket-object-lock-enabled: true")
        .succeed();
    Bucket bucket = new Bucket("s3://locked" + size, server::setting);
    Path file = Files.write(dir.resolve("image"), new byte[size]);
    bucket.put(
        "kept",
        file,
        Instant.now().truncatedTo(ChronoUnit.SECONDS).plus(Duration.ofDays(1)),
        _ -> {});
    bucket.put("old", file, _ -> {});
    bucket.put("old", file, _ -> {});

    assertThatThrownBy(() -> bucket.deleteForGood("kept")).isInstanceOf(IOException.class);
    bucket.deleteForGood("old");

    assertThat(bucket.size("kept")).isEqualTo(size);
    assertThat(bucket.read("kept", size - 10, 100)).hasSize(10);
    assertThat(server.curl("../locked" + size + "?versions=").succeed().out())
        .contains("<Key>kept</Key>")
        .doesNotContain("<Key>old</Key>");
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
