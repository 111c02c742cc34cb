package weft.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.files.Sha256;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.Plan;
import weft.protocol.events.BurnEvent;
import weft.scsi.DeviceName;
import weft.scsi.Drive;
import weft.testing.Command;
import weft.testing.Needs;

class AppendTest {
  private static final Plan APPENDING = FakeServices.plan(null, true);

  @TempDir Path dir;
  private Bench bench;
  private Path disc;

  @BeforeEach
  void setUp() throws IOException {
    bench = new Bench(dir);
    disc = bench.discs.resolve("disc");
    bench.start("sim:" + disc);
  }

  @AfterEach
  void stop() {
    bench.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"CD-R", "DVD+R", "DVD-R", "BD-R"})
  void eachNightAddsASessionWithOneFile(String medium) throws IOException {
    bench.start("sim:" + disc + ",media=" + medium);
    BurnResult first = night();
    BurnResult second = night(first);
    bench.services.file("SCCS/s.new", "new", false);
    BurnResult third = night(first, second);

    assertThat(List.of(first, second, third))
        .allMatch(
            result ->
                result.verified()
                    && result.written().appendable()
                    && result.written().disc().equals(first.written().disc()));
    assertThat(Bench.restore(disc, dir.resolve("out"))).isEqualTo(3);
    assertThat(dir.resolve("out/SCCS/s.new")).hasContent("new");
    try (Drive drive = Drive.open(DeviceName.parse("sim:" + disc))) {
      Command.of(
              Needs.program("xorriso", "xorriso"),
              "-osirrox",
              "on",
              "-load",
              "sbsector",
              drive.trackStarts().getLast(),
              "-indev",
              disc,
              "-extract",
              "/",
              dir.resolve("copy"))
          .succeed();
    }
    for (BurnResult night : List.of(first, second, third)) {
      assertThat(Sha256.of(dir.resolve("copy/" + night.written().image().volume() + ".iso")))
          .isEqualTo(night.written().image().sha256());
    }
  }

  @Test
  void anOpenDiscIsLeftAloneUnlessTheCatalogueKnowsItWithAllItsSessions() throws IOException {
    BurnResult first = night();
    night(first);
    String before = Sha256.of(disc);
    bench.services.results.clear();

    bench.services.order(APPENDING, 1, List.of());
    bench.services.order(APPENDING, 1, List.of(Bench.catalogued(first)));
    bench.services.order();
    bench.worker.round();

    assertThat(bench.results()).isEmpty();
    assertThat(Sha256.of(disc)).isEqualTo(before);
    assertThat(bench.recorderState.recorder().need()).isEqualTo("load a blank write-once disc");
  }

  @Test
  void anEarlierSessionThatNoLongerReadsFailsTheAppend() throws IOException {
    BurnResult first = night();
    bench.start("sim:" + disc + ",misread=200");

    assertThat(night(first).message())
        .contains("the earlier volume " + first.written().image().volume());
  }

  @Test
  void afterACrashTheSessionDecides() throws IOException {
    BurnResult first = night();
    bench.services.results.clear();
    bench.services.order(APPENDING, 1, List.of(Bench.catalogued(first)));
    bench.crashDuring(BurnEvent.Phase.VERIFYING);
    bench.start("sim:" + disc);
    bench.worker.round();

    assertThat(bench.onlyResult(true).written().appendable()).isTrue();
    assertThat(Bench.restore(disc, dir.resolve("out"))).isEqualTo(2);
  }

  @Test
  void theLoaderTakesABlankOnceTheDiscIsFull() throws IOException {
    bench.startLoader(",capacity=3072");
    BurnResult first = night();

    assertThat(night(first).written().disc()).isNotEqualTo(first.written().disc());
    assertThat(bench.files(".iso")).hasSize(2);
  }

  @Test
  void aDiscWithoutSessionsIsNotTaken() throws IOException {
    bench.start("sim:" + disc + ",media=dvd+rw");
    bench.services.order(APPENDING, 1, List.of());
    bench.worker.round();

    assertThat(bench.services.claims).isEmpty();
  }

  private BurnResult night(BurnResult... earlier) throws IOException {
    return bench.burn(
        APPENDING, 1, earlier.length == 0 ? List.of() : List.of(Bench.catalogued(earlier)));
  }
}
