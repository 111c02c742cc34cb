package weft.tools.cdrtools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.scsi.command.Device;
import weft.testing.Command;
import weft.testing.Needs;

/** {@code map=}, with GNU ddrescue as the judge of our maps and the author of others. */
class RescueTest {
  private static final int SECTOR = Device.SECTOR;

  @TempDir Path scratch;
  private Studio studio;
  private byte[] image;

  @BeforeEach
  void anImage() throws IOException {
    studio = new Studio(scratch);
    image = studio.noise("image", 400 * SECTOR);
  }

  @Test
  void twoCopiesWithDifferentBadSectorsMergeIntoOneWholeImage() throws IOException {
    studio.ok("cdrecord dev=sim:one,media=cd-r -tao image");
    studio.ok("cdrecord dev=sim:two,media=dvd+r image");
    studio.fails(
        255, "readcd dev=sim:one,bad-sector=0,bad-sector=130,bad-sector=399 f=copy map=map");
    assertThat(listed("-")).containsExactly(0, 130, 399);
    assertThat(listed("+")).hasSize(397);
    assertThat(studio.fails(0, "readcd dev=sim:two,bad-sector=1,bad-sector=131 f=copy map=map"))
        .contains("Read 6.00 kB");
    assertThat(studio.bytes("copy")).isEqualTo(image);
    ddrescue("ddrescuelog", "--done-status", "map");
  }

  @Test
  void ctrlCSavesTheMapAndTheSameCommandReadsOnlyTheRest() throws IOException {
    AtomicBoolean interrupted = new AtomicBoolean();
    OutputStream terminal =
        new ByteArrayOutputStream() {
          @Override
          public void write(byte[] line) {
            interrupted.compareAndSet(false, new String(line, UTF_8).startsWith("addr:      256"));
          }
        };
    ToolOutput console =
        new ToolOutput(
            "readcd",
            scratch,
            Map.of(),
            scratch,
            InputStream.nullInputStream(),
            terminal,
            terminal,
            interrupted);
    assertThat(Optical.run(console, List.of("dev=sim:image", "f=copy", "map=map"))).isEqualTo(130);
    assertThat(listed("+")).isEqualTo(IntStream.range(0, 256).boxed().toList());
    assertThat(studio.fails(0, "readcd dev=sim:image f=copy map=map")).contains("Read 288.00 kB");
    assertThat(studio.bytes("copy")).isEqualTo(image);
  }

  @ParameterizedTest
  @ValueSource(strings = {"power-lost=300", "tray-open=300"})
  void aDriveThatFailsMarksNothingBadAndDdrescueCanFinishTheImage(String fault) throws IOException {
    assertThat(studio.run("readcd dev=sim:image," + fault + " f=copy map=map").status())
        .isNotZero();
    assertThat(listed("?")).isEqualTo(IntStream.range(256, 400).boxed().toList());
    ddrescue("ddrescue", "image", "copy", "map");
    assertThat(studio.bytes("copy")).isEqualTo(image);
  }

  @Test
  void aReadThatDdrescueLeftInMidSectorIsFinishedWithoutTheRunOut() throws IOException {
    studio.ok("cdrecord dev=sim:disc,media=cd-r -tao image");
    Files.write(scratch.resolve("device"), Arrays.copyOf(image, 402 * SECTOR));
    ddrescue("ddrescue", "-i", 5000, "-s", 300_000, "device", "copy", "map");
    studio.ok("readcd dev=sim:disc f=copy map=map");
    assertThat(studio.bytes("copy")).isEqualTo(image);
    ddrescue("ddrescuelog", "--done-status", "map");
  }

  @Test
  void rangesLandAtTheirOwnAddresses() throws IOException {
    studio.noise("copy", 500 * SECTOR);
    studio.ok("readcd dev=sim:image f=copy map=map sectors=300-400");
    assertThat(studio.fails(0, "readcd dev=sim:image f=copy map=map")).contains("Read 600.00 kB");
    assertThat(studio.bytes("copy")).isEqualTo(image);
  }

  @Test
  void anotherDiscImageOrSectorSizeIsRefusedAndNothingChanges() throws IOException {
    studio.ok("cdrecord dev=sim:disc,media=cd-r image");
    studio.fails(255, "readcd dev=sim:disc,c2=9:9 f=copy map=map");
    byte[] copy = studio.bytes("copy");
    studio.noise("other", image.length);
    assertThat(studio.fails(255, "readcd dev=sim:other f=copy map=map"))
        .contains("no copy of the same disc");
    assertThat(studio.fails(255, "readcd dev=sim:disc f=typo map=map"))
        .contains("typo has 0 bytes");
    assertThat(studio.fails(255, "readcd dev=sim:disc f=copy map=map -clone"))
        .contains("leave out -clone");
    assertThat(studio.fails(255, "readcd dev=sim:disc f=map map=copy")).contains("copy, line 1");
    Files.write(scratch.resolve("short"), Arrays.copyOf(image, 8 * SECTOR));
    assertThat(studio.fails(255, "readcd dev=sim:short f=copy map=map"))
        .contains("load the copy that has them");
    assertThat(studio.bytes("copy")).isEqualTo(copy);
    assertThat(listed("-")).containsExactly(9);
  }

  @Test
  void theImageIsSyncedBeforeTheMapClaimsIt() throws IOException {
    Command.of(
            Needs.program("strace", "strace"),
            "-f",
            "-y",
            "--seccomp-bpf",
            "-o",
            "calls",
            "-e",
            "trace=write,fsync,rename,renameat,renameat2",
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "-XX:TieredStopAtLevel=1",
            Optical.class.getName(),
            "readcd",
            "dev=sim:image",
            "f=copy",
            "map=map")
        .with(Map.of("CLASSPATH", System.getProperty("java.class.path")))
        .in(scratch)
        .succeed();
    String order =
        Files.readAllLines(scratch.resolve("calls")).stream()
            .map(
                call ->
                    call.matches(".*write\\(\\d+<[^>]*/copy>.*")
                        ? "w"
                        : call.matches(".*fsync\\(\\d+<[^>]*/copy>.*")
                            ? "s"
                            : call.matches(".*rename.*/map\".*") ? "M" : "")
            .collect(Collectors.joining());
    assertThat(order).matches("M(w+sM)+(sM)?");
  }

  private List<Integer> listed(String state) {
    return ddrescue("ddrescuelog", "-b", SECTOR, "--list-blocks=" + state, "map")
        .lines()
        .map(Integer::valueOf)
        .toList();
  }

  private String ddrescue(String program, Object... arguments) {
    return Command.of(
            Stream.concat(Stream.of(Needs.program(program, "gddrescue")), Stream.of(arguments))
                .toArray())
        .in(scratch)
        .succeed()
        .out();
  }
}
