package weft.scsi.recording;

import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import weft.scsi.command.Device;
import weft.scsi.command.Formats;
import weft.scsi.command.Medium;
import weft.scsi.command.Writes;

/**
 * DVD+RW, DVD-RAM, BD-RE and formatted DVD-RW: formatted as far as needed, and written from sector
 * 0.
 */
final class Overwrite extends OneTrack {
  private static final int GROW_DVD_RW = 0x13;

  private final Formats formats;

  Overwrite(Device device, Medium medium, Session session, WriteSettings settings)
      throws IOException {
    super(device, medium, session, settings);
    if (settings.has(WriteSettings.Option.MULTI)) {
      throw new IOException(
          "a "
              + medium.title()
              + " has no sessions, and each burn replaces the last; leave out -multi");
    }
    formats = device.queries().formats();
  }

  @Override
  public long start() {
    return 0;
  }

  /** A DVD-RW that is formatted in part can grow. */
  @Override
  public long room() {

    return medium == Medium.DVD_RW_FORMATTED
        ? Math.max(formats.sectors(), formats.offer(0).map(Formats.Offer::sectors).orElse(0L))
        : DiscMaintenance.formattedSectors(medium, formats);
  }

  @Override
  public long open(Run run, OptionalLong next) throws IOException {
    if (DiscMaintenance.isUnformatted(device, medium)) {
      DiscMaintenance.format(device, medium);
    } else if (medium == Medium.DVD_PLUS_RW && device.queries().disc().backgroundFormat() == 1) {
      device.writes().format(new Formats.Offer(DiscMaintenance.FORMAT_DVD_PLUS_RW, 0xFFFFFFFFL, 1));
    } else if (medium == Medium.DVD_RW_FORMATTED
        && formats.offer(GROW_DVD_RW).filter(offer -> offer.sectors() > 0).isPresent()
        && (content.track.sectors() == Track.UNKNOWN || needed() > formats.sectors())) {
      device.writes().format(new Formats.Offer(GROW_DVD_RW, 0, 16));
    }
    return 0;
  }

  @Override
  public List<Step> afterRun() {
    return List.of(device.writes()::synchronizeCache);
  }

  @Override
  public List<Step> fixation() {
    return medium == Medium.DVD_PLUS_RW || medium == Medium.DVD_RW_FORMATTED
        ? List.of(closing(Writes.CLOSE_SESSION))
        : List.of();
  }
}
