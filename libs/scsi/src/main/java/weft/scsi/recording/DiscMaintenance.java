package weft.scsi.recording;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import weft.scsi.cd.Msf;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Device;
import weft.scsi.command.DiscInformation;
import weft.scsi.command.Formats;
import weft.scsi.command.Medium;
import weft.scsi.command.Queries;
import weft.scsi.command.ScsiException;
import weft.scsi.command.TrackInformation;
import weft.scsi.command.Writes;

/** What is done to a disc apart from writing tracks. */
public final class DiscMaintenance {
  static final int FORMAT_DVD_PLUS_RW = 0x26;

  private DiscMaintenance() {}

  /** What BLANK can erase, with its code. */
  public enum Blanking {
    ALL(0),
    FAST(1),
    TRACK(2),
    UNRESERVE(3),
    TRTAIL(4),
    UNCLOSE(5),
    SESSION(6);

    private final int code;

    Blanking(int code) {
      this.code = code;
    }
  }

  public static void requireBlankable(Device device, Medium medium) throws IOException {
    if (medium != Medium.CD_RW && medium != Medium.DVD_RW && medium != Medium.DVD_RW_FORMATTED) {
      throw new IOException(
          device
              + " holds a "
              + medium.title()
              + ", which cannot be blanked"
              + (medium.writing() == Medium.Writing.OVERWRITE
                  ? "; just write over it, or use -format"
                  : ""));
    }
  }

  public static void blank(Device device, Blanking what, boolean immediate) throws IOException {
    int where = 0;
    if (what == Blanking.TRACK || what == Blanking.TRTAIL) {
      TrackInformation last = device.queries().track(device.queries().disc().lastTrack());
      last = last.blank() && last.number() > 1 ? device.queries().track(last.number() - 1) : last;
      where = what == Blanking.TRACK ? last.number() : last.start();
    }
    device.writes().blank(what.code, where, immediate);
  }

  public static boolean isUnformatted(Device device, Medium medium) throws IOException {
    return medium == Medium.DVD_PLUS_RW
        ? device.queries().disc().backgroundFormat() == 0
        : device.queries().formats().state() == Formats.State.UNFORMATTED;
  }

  /**
   * The sectors that a disc for overwriting has once it is formatted, which sets spare ones aside.
   */
  public static long formattedSectors(Medium medium, Formats formats) {
    return formats.state() == Formats.State.UNFORMATTED
        ? fullFormat(medium, formats).map(Formats.Offer::sectors).orElse(formats.sectors())
        : formats.sectors();
  }

  public static void requireFormattable(Device device, Medium medium) throws IOException {
    if (medium.writing() != Medium.Writing.OVERWRITE && medium != Medium.DVD_RW) {
      throw new IOException(
          device
              + " holds a "
              + medium.title()
              + "; only DVD+RW, DVD-RW, DVD-RAM and BD-RE are formatted");
    }
  }

  /** Refuses a session that the disc could not take even if it were empty. */
  public static void requireFitOnceErased(
      Device device, Medium medium, Session session, WriteSettings settings) throws IOException {
    boolean isCd = medium.family() == Medium.Family.CD;
    if (!isCd) {
      OneTrack.requireWritable(device, medium, session, settings);
    }
    long room =
        isCd
            ? Device.ifSupported(device.queries()::atip)
                .map(atip -> (long) Msf.at(atip, 12).address())
                .orElse(Long.MAX_VALUE)
            : Device.ifSupported(device.queries()::formats)
                .map(
                    formats ->
                        formats.offers().stream()
                            .mapToLong(Formats.Offer::sectors)
                            .reduce(formats.sectors(), Math::max))
                .orElse(Long.MAX_VALUE);
    long needed =
        session.tracks().stream()
            .mapToLong(
                track ->
                    Math.max(0, track.sectors())
                        + track.padding()
                        + (isCd ? track.silentPregap() : 0))
            .sum();
    if (needed > room
        && !settings.has(WriteSettings.Option.OVERBURN)
        && !settings.has(WriteSettings.Option.IGNORE_SIZE)) {
      throw new DiscTooSmall(
          "%s: the data needs %d sectors, and the %s holds at most %d, so it was not erased; load a larger disc"
              .formatted(device, needed, medium.title(), room),
          null);
    }
  }

  public static void format(Device device, Medium medium) throws IOException {
    device
        .writes()
        .format(
            fullFormat(medium, device.queries().formats())
                .orElseThrow(
                    () -> new IOException(device + " offers no format for its " + medium.title())));
  }

  private static Optional<Formats.Offer> fullFormat(Medium medium, Formats formats) {
    return formats.offer(medium == Medium.DVD_PLUS_RW ? FORMAT_DVD_PLUS_RW : 0);
  }

  /** Tells a recorder the settings without writing. Other media have no write parameters. */
  public static void prepare(Device device, Medium medium, WriteSettings settings)
      throws IOException {
    if (medium.writing() == Medium.Writing.CD) {
      CdTrackAtOnce.nextTrack(device, settings);
    } else if (medium.writing() == Medium.Writing.DVD_MINUS) {
      DvdMinus.parameters(device, settings, false).send();
    }
  }

  /** The modes whose write parameters a CD recorder takes. */
  public static List<WriteMode> cdModes(Device device) throws IOException {
    List<WriteMode> modes = new ArrayList<>();
    for (WriteMode mode : WriteMode.values()) {
      int writeType =
          switch (mode) {
            case TAO -> WriteParameters.TRACK_AT_ONCE;
            case PACKET -> WriteParameters.PACKET;
            case SAO -> WriteParameters.SESSION_AT_ONCE;
            case RAW16, RAW96P, RAW96R -> WriteParameters.RAW;
          };
      try {
        new WriteParameters(
                device,
                new WriteSettings(mode, Set.of(), 0, 0, 0, WriteSettings.NO_BREAK),
                writeType,
                SubChannel.DATA | (mode == WriteMode.PACKET ? 1 : 0),
                mode.isRaw() ? CdRaw.blockType(mode) : SectorType.MODE1.blockType())
            .send();
        modes.add(mode);
      } catch (ScsiException _) {
        // It lacks this one.
      }
    }
    return modes;
  }

  /** Closes a session that an earlier burn left open, with any open track. */
  public static void fixate(Device device, Medium medium, WriteSettings settings)
      throws IOException {
    boolean immediate = settings.has(WriteSettings.Option.IMMEDIATE);
    DiscInformation disc = device.queries().disc();
    boolean canFinalise =
        medium.writing() == Medium.Writing.SEQUENTIAL && !settings.has(WriteSettings.Option.MULTI);
    if (disc.status() != DiscInformation.Status.APPENDABLE
        || (disc.lastSession() == 0 && !canFinalise)) {
      throw new IOException(
          device
              + " holds a "
              + medium.title()
              + " with no open session, so there is nothing to fixate");
    }
    prepare(device, medium, settings);
    TrackInformation last = device.queries().track(disc.lastTrack());
    if (!last.blank() && last.writable()) {
      device
          .writes()
          .close(
              Writes.CLOSE_TRACK,
              medium.family() == Medium.Family.CD ? Queries.NEXT_TRACK : last.number(),
              immediate);
    }
    device
        .writes()
        .close(
            medium.writing() == Medium.Writing.SEQUENTIAL
                ? Sequential.closeFunction(medium, settings)
                : Writes.CLOSE_SESSION,
            0,
            immediate);
  }
}
