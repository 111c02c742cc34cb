package weft.agent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import weft.files.Sha256;
import weft.files.Trees;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Image;
import weft.protocol.archive.KeptImage;
import weft.protocol.archive.RemoteStore;
import weft.testing.DeviceReads;
import weft.testing.servers.S3Server;

class RemoteTest {
  @TempDir Path dir;
  private Bench bench;
  private Path share;

  @BeforeEach
  void start() throws IOException {
    bench = new Bench(dir);
    share = dir.resolve("share");
  }

  @AfterEach
  void stop() {
    bench.close();
  }

  @Test
  void aCopyWaitsForItsDirectoryAndOneBesideTheDataIsKnownAsThat() throws IOException {
    bench.startWith(new Remote.InDirectory(share));
    bench.archiveRemotely();
    assertThat(bench.results()).hasSize(1);
    assertThat(state().fault()).contains("create or mount it");

    Files.createDirectory(share);
    bench.worker.round();

    assertThat(Sha256.of(Path.of(copy().location()))).isEqualTo(copy().image().sha256());
    assertThat(copy().nearby()).isTrue();
    assertThat(copy().store()).isEqualTo(state().id());
  }

  @Test
  void anEmptyMountPointIsNotTheStoreUntilAnOperatorSaysSo() throws IOException {
    bench.startWith(new Remote.InDirectory(Files.createDirectory(share)));
    bench.archiveRemotely();
    BurnResult.Written first = copy();
    bench.services.images.add(
        new KeptImage(first.disc(), first.location(), first.store(), false, false));
    bench.inventory.checkRemote(bench.remote);
    assertThat(bench.services.changes).isNull();

    Files.move(share, dir.resolve("unmounted"));
    Files.createDirectory(share);
    bench.archiveRemotely();
    bench.inventory.checkRemote(bench.remote);

    assertThat(share).isEmptyDirectory();
    assertThat(state().fault()).contains("is not the store that has the earlier copies");
    assertThat(bench.services.changes.missing()).containsExactly(first.disc());
    Files.createFile(share.resolve(RemoteCopies.MARK));
    bench.worker.round();
    assertThat(copy().store()).isNotEqualTo(first.store());
  }

  @Test
  void aCopyIsReadBackAndReadAgainFromTheMedium() throws IOException {
    Path onDisk = DeviceReads.directoryOnDisk();
    try {
      bench.startWith(new Remote.InDirectory(onDisk));
      bench.archiveRemotely();
      long before = DeviceReads.soFar();

      bench.remote.orElseThrow().read(copy().image(), OutputStream.nullOutputStream());

      assertThat(DeviceReads.soFar() - before)
          .isGreaterThanOrEqualTo(Files.size(Path.of(copy().location())));
    } finally {
      Trees.delete(onDisk);
    }
  }

  @ParameterizedTest
  @CsvSource({"0,0,false", "2048,1,false", "500000,200,true"})
  void aCopyThatIsDueIsReadAgain(int spoilt, int leastDamaged, boolean lost) throws IOException {
    bench.startWith(new Remote.InDirectory(Files.createDirectory(share)));
    bench.archiveRemotely();
    Path file = Path.of(copy().location());
    byte[] image = Files.readAllBytes(file);
    Arrays.fill(image, 20 * 2048, 20 * 2048 + spoilt, (byte) 7);
    Files.delete(file);
    Files.write(file, image);
    bench.services.remoteChecks.add(Bench.catalogued(bench.results().getLast()));

    new RemoteScrubber(
            bench.orders, bench.remote.orElseThrow(), bench.space, InstantSource.system())
        .round();

    DiscReading reading = bench.services.readings.get(copy().disc());
    assertThat(reading.damaged())
        .isBetween((long) leastDamaged, spoilt == 0 ? 0 : copy().image().sectors());
    assertThat(reading.lost() > 0).isEqualTo(lost);
  }

  @Test
  void aCopyGoesToAnS3ServerWhereAnotherProgramFindsIt() throws Exception {
    S3Server s3 = S3Server.shared();
    bench.startWith(Remote.parse("s3://weft/some/folder/", s3::setting));
    bench.archiveRemotely();

    String key = "some/folder/" + copy().image().volume() + ".iso";
    assertThat(copy().location()).isEqualTo("s3://weft/" + key);
    assertThat(copy().nearby()).isFalse();
    assertThat(Sha256.of(s3.curl(key).succeed().bytes())).isEqualTo(copy().image().sha256());
    bench.startWith(
        Remote.parse(
            "s3://weft",
            name -> name.endsWith("secret-key") ? Optional.of("wrong") : s3.setting(name)));
    bench.archiveRemotely();
    assertThat(state().fault()).contains("s3://weft/", "403");
  }

  @Test
  void anOutageIsNoFailedAttemptAndAStalledReadBackUploadsNothingAgain() throws IOException {
    try (FlakyBucket bucket = new FlakyBucket()) {
      bench.startWith(Remote.parse("s3://weft", bucket::setting));
      bucket.refusesImages = true;
      bench.archiveRemotely();
      for (int round = 0; round < 3; round++) {
        bench.worker.round();
      }
      assertThat(bench.results()).hasSize(1);

      bucket.refusesImages = false;
      bucket.bytesPerRead = 0;
      bench.worker.round();
      assertThat(bench.results()).hasSize(1);
      bucket.bytesPerRead = 200_000;
      bench.startLoader("");
      bench.worker.round();

      assertThat(copy().image().sectors() * 2048).isGreaterThan(2L * bucket.bytesPerRead);
      assertThat(bucket.imagesStored).hasValue(1);
    }
  }

  @Test
  void afterAnOutageTheStoreIsLeftAloneForAWhile() throws IOException {
    try (FlakyBucket bucket = new FlakyBucket()) {
      bench.firstPause = Duration.ofHours(1);
      bench.startWith(Remote.parse("s3://weft", bucket::setting));
      bucket.refusesImages = true;
      bench.archiveRemotely();
      bucket.refusesImages = false;

      bench.worker.round();

      assertThat(bucket.imagesStored).hasValue(0);
    }
  }

  @Test
  void aLargeCopyGoesInPartsAndOneThatReadsBackWrongFails() throws Exception {
    byte[] bytes = new byte[(17 << 20) + 5];
    new Random(1).nextBytes(bytes);
    RemoteCopies remote =
        new RemoteCopies(Remote.parse("s3://weft", S3Server.shared()::setting), bench.journal, dir);
    Burn.Progress silent = (_, _, _, _) -> {};
    Image large = new Image("large", 0, 0, Sha256.of(bytes), "");
    remote.put(large, Files.write(dir.resolve("image"), bytes), null, silent);

    assertThat(remote.verify(new Burn.Intent("r", large, null), silent).location())
        .isEqualTo("s3://weft/large.iso");
    assertThatThrownBy(
            () ->
                remote.verify(
                    new Burn.Intent("r", new Image("large", 0, 0, "0".repeat(64), ""), null),
                    silent))
        .hasMessageContaining("does not read back");
  }

  @Test
  void aStoreThatIsNotFullyNamedIsRefused() {
    assertThatThrownBy(() -> Remote.parse("s3://weft", _ -> Optional.empty()))
        .hasMessage("s3://weft needs WEFT_S3_ENDPOINT");
    assertThatThrownBy(() -> Remote.parse("copies", _ -> Optional.empty()))
        .hasMessageContaining("neither an absolute directory");
  }

  private RemoteStore state() {
    return bench.remote.orElseThrow().state();
  }

  private BurnResult.Written copy() {
    assertThat(bench.results()).hasSize(2).allMatch(BurnResult::verified);
    return bench.results().getLast().written();
  }
}
