package weft.tools.cdrtools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import weft.scsi.DeviceName;
import weft.scsi.cd.Sector;
import weft.scsi.command.Device;

/**
 * A directory in which cdrecord and readcd run in this process. Its {@code etc} folder holds the
 * machine's settings.
 */
final class Studio {
  final Path root;
  final Map<String, String> environment = new HashMap<>();
  InputStream input = InputStream.nullInputStream();
  final AtomicBoolean interrupted = new AtomicBoolean();

  record Result(int status, String out, String err) {}

  Studio(Path root) {
    this.root = root;
  }

  /** The line is split at spaces, and starts with the command. */
  Result run(String line) {
    List<String> words = List.of(line.strip().split(" +", -1));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Optical.run(
            new ToolOutput(
                words.getFirst(),
                root,
                environment,
                root.resolve("etc"),
                input,
                out,
                err,
                interrupted),
            words.subList(1, words.size()));
    Result result = new Result(status, out.toString(ISO_8859_1), err.toString(UTF_8));
    assertThat(result.err).doesNotContain("internal error");
    return result;
  }

  /** What cdrecord says of a failure that a test cannot bring about. */
  String report(IOException failure) {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    Optical.report(
        new ToolOutput("cdrecord", root, environment, root, input, err, err, interrupted),
        List.of(),
        failure);
    return err.toString(UTF_8);
  }

  /** It must exit 0. Returns what it printed. */
  String ok(String line) {
    Result result = run(line);
    assertThat(result.status).as("%s: %s", line, result).isZero();
    return result.out;
  }

  /** It must exit with that status. Returns what it said. */
  String fails(int status, String line) {
    Result result = run(line);
    assertThat(result.status).as("%s: %s", line, result).isEqualTo(status);
    return result.err;
  }

  /** Writes a file of bytes that its name and size decide, and returns them. */
  byte[] noise(String name, int size) throws IOException {
    byte[] bytes = new byte[size];
    new Random(name.hashCode() + (long) size).nextBytes(bytes);
    Files.write(root.resolve(name), bytes);
    return bytes;
  }

  /** Writes a plain WAV file of that many sectors, and returns its samples. */
  byte[] wave(String name, int sectors) throws IOException {
    byte[] samples = noise(name, sectors * Sector.BYTES);
    ByteBuffer file = ByteBuffer.allocate(44 + samples.length).order(ByteOrder.LITTLE_ENDIAN);
    file.put("RIFF".getBytes(US_ASCII))
        .putInt(36 + samples.length)
        .put("WAVEfmt ".getBytes(US_ASCII))
        .putInt(16)
        .putShort((short) 1)
        .putShort((short) 2)
        .putInt(44_100)
        .putInt(176_400)
        .putShort((short) 4)
        .putShort((short) 16);
    Files.write(
        root.resolve(name),
        file.put("data".getBytes(US_ASCII)).putInt(samples.length).put(samples).array());
    return samples;
  }

  void write(String name, String text) throws IOException {
    Files.createDirectories(root.resolve(name).getParent());
    Files.writeString(root.resolve(name), text);
  }

  byte[] bytes(String name) throws IOException {
    return Files.readAllBytes(root.resolve(name));
  }

  /** The simulated drive with that disc. */
  Device open(String disc) throws IOException {
    return new Device(
        disc, DeviceName.parse("sim:" + disc, root, environment).connect(), Duration.ofMinutes(1));
  }

  /** Sectors of 2,048 bytes. */
  byte[] data(String disc, int first, int count) throws IOException {
    return read(disc, first, count, (device, at) -> device.reads().fromMedium(at, 1, 0));
  }

  /** Sectors of 2,352 bytes. */
  byte[] raw(String disc, int first, int count) throws IOException {
    return read(disc, first, count, (device, at) -> device.reads().raw(at, 1, false, false, 0));
  }

  private interface SectorRead {
    byte[] at(Device device, int address) throws IOException;
  }

  private byte[] read(String disc, int first, int count, SectorRead sector) throws IOException {
    ByteArrayOutputStream sectors = new ByteArrayOutputStream();
    try (Device device = open(disc)) {
      for (int at = first; at < first + count; at++) {
        sectors.writeBytes(sector.at(device, at));
      }
    }
    return sectors.toByteArray();
  }
}
