package weft.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.Sha256;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.BurnOrder;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Image;
import weft.testing.servers.S3Server;

class RemoteTest {
  @TempDir Path dir;

  @Test
  void aCopyGoesToADirectoryThatMustBeThere() throws IOException {
    assertThat(copyTo(dir.resolve("share").toString(), _ -> Optional.empty()).message())
        .contains("create or mount it");
    Files.createDirectory(dir.resolve("share"));

    BurnResult.Written written =
        copyTo(dir.resolve("share").toString(), _ -> Optional.empty()).written();

    assertThat(Sha256.of(Path.of(written.location()))).isEqualTo(written.image().sha256());
  }

  @Test
  void aCopyGoesToAnS3ServerWhereAnotherProgramFindsIt() throws Exception {
    S3Server s3 = S3Server.shared();

    BurnResult.Written written = copyTo("s3://weft/some/folder/", s3::setting).written();

    String key = "some/folder/" + written.image().volume() + ".iso";
    assertThat(written.location()).isEqualTo("s3://weft/" + key);
    assertThat(Sha256.of(s3.curl(key).succeed().bytes())).isEqualTo(written.image().sha256());
    assertThat(
            copyTo(
                    "s3://weft",
                    name -> name.endsWith("secret-key") ? Optional.of("wrong") : s3.setting(name))
                .message())
        .contains("s3://weft/", "403");
  }

  @Test
  void aLargeCopyGoesInPartsAndOneThatReadsBackWrongFails() throws Exception {
    byte[] bytes = new byte[(17 << 20) + 5];
    new Random(1).nextBytes(bytes);
    Path file = Files.write(dir.resolve("image"), bytes);
    Remote remote = Remote.parse("s3://weft", S3Server.shared()::setting);

    assertThat(
            remote.copy(new Image("large", 0, 0, Sha256.of(bytes), ""), file, (_, _, _, _) -> {}))
        .isEqualTo("s3://weft/large.iso");
    assertThatThrownBy(
            () ->
                remote.copy(new Image("other", 0, 0, "0".repeat(64), ""), file, (_, _, _, _) -> {}))
        .hasMessageContaining("does not read back");
  }

  @Test
  void aStoreThatIsNotFullyNamedIsRefused() {
    assertThatThrownBy(() -> Remote.parse("s3://weft", _ -> Optional.empty()))
        .hasMessage("s3://weft needs WEFT_S3_ENDPOINT");
    assertThatThrownBy(() -> Remote.parse("copies", _ -> Optional.empty()))
        .hasMessageContaining("neither an absolute directory");
  }

  private BurnResult copyTo(String address, Function<String, Optional<String>> settings)
      throws IOException {
    try (Bench bench = new Bench(Files.createTempDirectory(dir, "agent"))) {
      bench.remote = Optional.of(Remote.parse(address, settings));
      bench.startLoader("");
      BurnOrder order = bench.services.order();
      bench.services.orders.add(
          new BurnOrder(
              new AttemptId(order.attempt().job(), 1, AttemptId.REMOTE, 1),
              order.created(),
              order.plan(),
              null,
              order.projects(),
              List.of(),
              List.of(),
              List.of()));
      bench.worker.round();
      assertThat(bench.results()).hasSize(2);
      return bench.results().getLast();
    }
  }
}
