package weft.agent;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import weft.bucket.OutageException;
import weft.disc.DiscSource;
import weft.disc.Inspection;
import weft.files.Trees;
import weft.protocol.archive.Disc;
import weft.protocol.archive.DiscReading;
import weft.protocol.archive.Image;
import weft.protocol.archive.RemoteStore;

/** Reads the remote copies that are due again. */
record RemoteScrubber(Orders orders, RemoteCopies remote, DiskSpace space, InstantSource clock) {
  void round() throws IOException {
    RemoteStore store = remote.state();
    for (Disc copy :
        store == null || store.id() == null ? List.<Disc>of() : orders.remoteChecks(store.id())) {
      try {
        orders.report(
            copy.name(),
            new DiscReading(
                UUID.randomUUID(),
                clock.instant(),
                orders.agent(),
                remote.files().addressOf(""),
                List.of(examine(copy.images().getFirst()))));
      } catch (NoSuchFileException _) {
        // The inventory reports it as missing.
      }
    }
  }

  private DiscReading.Finding examine(Image image) throws IOException {
    try {
      if (remote.read(image, OutputStream.nullOutputStream()).equals(image.sha256())) {
        return new DiscReading.Finding(image.volume(), image.sectors(), 0, 0, 100, ".");
      } else if (space.shortage(image.sectors(), Optional.empty()).isEmpty()) {
        return inspect(image);
      }
    } catch (OutageException | NoSuchFileException e) {
      throw e;
    } catch (IOException _) {
      // What cannot be read is lost.
    }
    return new DiscReading.Finding(
        image.volume(), image.sectors(), image.sectors(), image.sectors(), 0, "x");
  }

  /** Fetches it again, to learn how much its parity repairs. */
  private DiscReading.Finding inspect(Image image) throws IOException {
    Path scratch = space.workDirectory().resolve("remote");
    Trees.delete(scratch);
    Path file = Files.createDirectories(scratch).resolve("image");
    try {
      try (OutputStream out = Files.newOutputStream(file)) {
        remote.read(image, out);
      }
      try (FileChannel channel = FileChannel.open(file)) {
        return Scrubber.finding(
            image, Inspection.of(DiscSource.of(file, channel), image.sha256(), scratch));
      }
    } finally {
      Trees.delete(scratch);
    }
  }
}
