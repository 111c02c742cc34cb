package weft.scsi.simulator;

import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.scsi.command.Device.SECTOR;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import weft.scsi.command.Device;
import weft.scsi.command.DiscInformation;
import weft.scsi.command.Queries;
import weft.scsi.command.Reads;
import weft.scsi.command.ScsiException;
import weft.scsi.command.Transport;
import weft.scsi.command.Writes;

/** A simulated recorder, driven by single commands and by no recipe. */
final class Bench implements Closeable {
  final Transport transport;
  final Device device;
  final Writes writes;
  final Queries queries;
  final Reads reads;

  Bench(Path file, String options) throws IOException {
    transport = SimulatorOptions.parse(options).open(file);
    device = new Device("drive", transport, Duration.ofMinutes(1));
    writes = device.writes();
    queries = device.queries();
    reads = device.reads();
  }

  interface Step {
    void run() throws IOException;
  }

  static void assertRefused(String sense, Step step) {
    assertThatThrownBy(step::run)
        .isInstanceOf(ScsiException.class)
        .hasMessageContaining("sense " + sense);
  }

  static byte[] noise(int bytes) {
    byte[] data = new byte[bytes];
    new Random(bytes).nextBytes(data);
    return data;
  }

  static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replaceAll("\\s", ""));
  }

  /** Sets the write parameters, from the byte with the write type on. */
  void select(String bytes) throws IOException {
    device.controls().selectPage(ByteBuffer.allocate(52).put(0, hex("05 32" + bytes)));
  }

  byte[] write(int address, int count) throws IOException {
    byte[] data = noise(count * SECTOR);
    writes.write(address, count, data);
    return data;
  }

  /** Writes a data track where the drive wants it, closes it, and returns its start. */
  int track(int count) throws IOException {
    int start = next();
    write(start, count);
    writes.synchronizeCache();
    close(Writes.CLOSE_TRACK);
    return start;
  }

  void close(int function) throws IOException {
    writes.close(function, function == Writes.CLOSE_TRACK ? queries.disc().lastTrack() : 0, false);
  }

  int next() throws IOException {
    return queries.nextTrack(queries.medium()).next();
  }

  DiscInformation.Status status() throws IOException {
    return queries.disc().status();
  }

  List<Integer> toc() throws IOException {
    return queries.toc().stream().map(Queries.TocEntry::address).toList();
  }

  @Override
  public void close() throws IOException {
    device.close();
  }
}
