package weft.tools.cdrtools;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import weft.audio.Extent;
import weft.files.IsoVolume;
import weft.scsi.command.Device;
import weft.scsi.recording.Track;

/**
 * Streams a track's input: stretches of files or of standard input, with audio turned low byte
 * first.
 */
final class Inputs {
  /** The file of an extent that is standard input. Such extents are read in their order. */
  static final Path STANDARD_INPUT = Path.of("-");

  private static final int VOLUME_DESCRIPTOR = IsoVolume.DESCRIPTOR * Device.SECTOR;

  private final BufferedInputStream in;

  private final ToolOutput console;
  private boolean readsStandardInput;

  Inputs(ToolOutput console) {
    this.console = console;
    in = new BufferedInputStream(console.in());
  }

  /** Waits for a first byte or the end, and says whether it was a byte. */
  boolean awaitStandardInput() throws IOException {
    return peek(1).length > 0;
  }

  /** A program that feeds the burn may die before its first byte. */
  void requireStarted() throws IOException {
    if (readsStandardInput && !awaitStandardInput()) {
      throw new IOException("standard input is empty, so the disc was not erased");
    }
  }

  /** The size that an ISO 9660 image gives itself; empty if it is none. */
  OptionalLong isoSize(Path file) throws IOException {
    byte[] start;
    if (file.equals(STANDARD_INPUT)) {
      start = peek(VOLUME_DESCRIPTOR + Device.SECTOR);
    } else {
      try (InputStream image = Files.newInputStream(file)) {
        start = image.readNBytes(VOLUME_DESCRIPTOR + Device.SECTOR);
      }
    }
    return IsoVolume.of(
            Arrays.copyOfRange(start, Math.min(start.length, VOLUME_DESCRIPTOR), start.length))
        .stream()
        .mapToLong(volume -> volume.blocks() * volume.blockBytes())
        .findFirst();
  }

  static long sectors(List<Extent> extents, int sectorBytes) {
    return extents.stream().anyMatch(extent -> extent.length() == Track.UNKNOWN)
        ? Track.UNKNOWN
        : extents.stream().mapToLong(extent -> Math.ceilDiv(extent.length(), sectorBytes)).sum();
  }

  /** Each extent but the last is filled up to whole sectors. */
  Track.Source source(List<Extent> extents, int sectorBytes) {
    readsStandardInput |= extents.stream().anyMatch(extent -> extent.file().equals(STANDARD_INPUT));
    return () -> {
      List<InputStream> parts = new ArrayList<>();
      for (Extent extent : extents) {
        parts.add(new Stretch(extent));
        parts.add(new ByteArrayInputStream(new byte[Math.floorMod(-extent.length(), sectorBytes)]));
      }
      parts.removeLast();
      return new SequenceInputStream(Collections.enumeration(parts));
    };
  }

  /** A read cannot be interrupted, so it has a thread of its own. */
  private byte[] peek(int bytes) throws IOException {
    FutureTask<byte[]> start =
        new FutureTask<>(
            () -> {
              in.mark(bytes);
              byte[] read = in.readNBytes(bytes);
              in.reset();
              return read;
            });
    Thread.ofPlatform().daemon().start(start);
    while (!start.isDone()) {
      console.requireUninterrupted();
      LockSupport.parkNanos(10_000_000);
    }
    if (start.state() == Future.State.FAILED) {
      throw new IOException(
          "standard input: " + start.exceptionNow().getMessage(), start.exceptionNow());
    }
    return start.resultNow();
  }

  /** Reads in whole samples, so that their bytes can be swapped. */
  private final class Stretch extends InputStream {
    private final Extent extent;
    private final InputStream file;
    private final byte[] buffer = new byte[1 << 16];
    private InputStream ready = InputStream.nullInputStream();
    private long left;

    Stretch(Extent extent) throws IOException {
      this.extent = extent;
      left = extent.length() == Track.UNKNOWN ? Long.MAX_VALUE : extent.length();
      file =
          extent.file().equals(STANDARD_INPUT) ? in : new FileInputStream(extent.file().toFile());
      if (!file.equals(in)) {
        file.skipNBytes(extent.offset());
      }
    }

    @Override
    public int read() throws IOException {
      return refilled().read();
    }

    @Override
    public int read(byte[] bytes, int from, int length) throws IOException {
      return refilled().read(bytes, from, length);
    }

    private InputStream refilled() throws IOException {
      if (ready.available() == 0) {
        int wanted = (int) Math.min(buffer.length, left);
        int count = file.readNBytes(buffer, 0, wanted);
        left -= count;
        if (count < wanted && extent.length() != Track.UNKNOWN) {
          throw new IOException(
              (file.equals(in) ? "standard input" : extent.file())
                  + ": it ended "
                  + left
                  + " bytes before its track did");
        }
        for (int at = 0; extent.bigEndian() && at + 1 < count; at += 2) {
          byte high = buffer[at];
          buffer[at] = buffer[at + 1];
          buffer[at + 1] = high;
        }
        ready = new ByteArrayInputStream(buffer, 0, count);
      }
      return ready;
    }

    @Override
    public void close() throws IOException {
      if (!file.equals(in)) {
        file.close();
      }
    }
  }
}
