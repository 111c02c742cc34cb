package weft.scsi.simulator;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Sense;
import weft.scsi.simulator.DiscState.Format;

/** READ DISC INFORMATION, READ TRACK INFORMATION and READ CAPACITY. */
record DiscQueries(DiscState disc) {
  void capacity(Exchange command) throws Refusal {
    command.answer(
        ByteBuffer.allocate(8).putInt(Math.max(0, disc.leadOut() - 1)).putInt(Device.SECTOR), 8);
  }

  void disc(Exchange command) throws Refusal {
    Refusal.unless(!command.has(1, 7), Sense.INVALID_FIELD);
    List<RecordedTrack> tracks = tracks();
    RecordedTrack last = tracks.getLast();
    int first =
        tracks.stream()
            .filter(track -> track.session == last.session)
            .findFirst()
            .orElseThrow()
            .number;
    int background =
        disc.medium != Medium.DVD_PLUS_RW
            ? 0
            : switch (disc.format) {
              case NONE -> 0;
              case PARTIAL -> 1;
              case GROWING -> 2;
              case COMPLETE -> 3;
            };
    ByteBuffer reply =
        Exchange.put(
            Exchange.counted(34),
            2,
            status() | (disc.isErasable() ? 0x10 : 0),
            tracks.getFirst().number,
            last.session,
            first,
            last.number,
            0x20 | background,
            disc.isCd() && disc.sessions == 0 ? 0xFF : disc.type,
            last.session >> 8,
            first >> 8,
            last.number >> 8);
    if (disc.isCd() && disc.closed) {
      reply.putLong(16, -1);
    } else if (disc.isCd()) {
      Exchange.putAddress(reply, 16, disc.leadIn(), true);
      Exchange.putAddress(reply, 20, disc.capacity + RecordedTrack.RUN_OUT, true);
    } else if (!disc.closed) {
      reply.putInt(20, disc.usable());
    }
    command.answer(reply);
  }

  /** The state of the last session, and that of the disc in the low two bits. */
  private int status() {
    if (disc.isBlank()) {
      return 0;
    }
    if (disc.isOverwritable()) {
      return isGrowing() ? 0x05 : disc.medium == Medium.DVD_RAM ? 0x0F : 0x0E;
    }
    return disc.closed ? 0x0E : disc.hasOpenSession() ? 0x05 : 0x01;
  }

  /** {@code sessionAddress} takes the place of the next writable address. */
  void track(Exchange command, OptionalInt sessionAddress) throws Refusal {
    RecordedTrack track = addressed(command.byteAt(1) & 3, command.intAt(2));
    boolean open = track.state == RecordedTrack.State.OPEN;
    boolean blank = open && track.end == track.start;
    boolean packets =
        track.method == RecordedTrack.Method.PACKETS
            || (blank && !disc.isCd() && !disc.isOverwritable());
    int dataMode =
        switch (track.kind) {
          case AUDIO -> 0x0F;
          case MODE1 -> blank && disc.isCd() ? 0x0F : 1;
          case MODE2, XA -> 2;
        };
    int free = !open ? 0 : disc.isOverwritable() ? disc.capacity - track.end : disc.free(track);
    boolean recorded = !disc.isCd() && track.end > track.start;
    ByteBuffer reply =
        Exchange.put(
            Exchange.counted(48),
            2,
            track.number,
            track.session,
            0,
            (track.state == RecordedTrack.State.DAMAGED ? 0x20 : 0) | track.control,
            (track.reserved > 0 ? 0x80 : 0)
                | (blank ? 0x40 : 0)
                | (packets ? 0x20 : 0)
                | (track.packet > 0 ? 0x10 : 0)
                | dataMode,
            (recorded ? 2 : 0) | (open ? 1 : 0));
    reply
        .putInt(8, track.start)
        .putInt(12, open ? sessionAddress.orElse(track.next()) : 0)
        .putInt(16, free)
        .putInt(20, disc.isCd() ? track.packet : disc.block())
        .putInt(24, (open ? track.next() + free : reportedEnd(track)) - track.start)
        .putInt(28, recorded ? track.end - 1 : 0);
    command.answer(Exchange.put(reply, 32, track.number >> 8, track.session >> 8));
  }

  /**
   * A table of contents knows no pauses, so one that was written at once counts with the track
   * before.
   */
  private int reportedEnd(RecordedTrack track) {
    return disc.tracksOf(track.session).stream()
        .filter(
            next ->
                next.number == track.number + 1
                    && disc.isCd()
                    && next.method == RecordedTrack.Method.AT_ONCE)
        .mapToInt(next -> next.start)
        .findFirst()
        .orElse(track.limit());
  }

  private RecordedTrack addressed(int type, int number) throws Refusal {
    List<RecordedTrack> tracks = tracks();
    if (type == 1
        && number == Writer.NEXT_TRACK
        && disc.profile().knowsNextTrack()
        && !disc.closed) {
      return tracks.getLast();
    }
    Optional<RecordedTrack> found =
        switch (type) {
          case 0 ->
              tracks.reversed().stream()
                  .filter(
                      track ->
                          track.pause <= number
                              && (number < track.limit()
                                  || track.state == RecordedTrack.State.OPEN))
                  .findFirst();
          case 1 -> tracks.stream().filter(track -> track.number == number).findFirst();
          case 2 -> tracks.stream().filter(track -> track.session == number).findFirst();
          default -> Optional.empty();
        };
    return found.orElseThrow(
        () -> new Refusal(type == 0 ? Sense.ADDRESS_OUT_OF_RANGE : Sense.INVALID_FIELD));
  }

  /**
   * With the invisible track, which is the room that is left. A disc for overwriting is one track.
   */
  List<RecordedTrack> tracks() {
    List<RecordedTrack> tracks = new ArrayList<>(disc.tracks);
    if (!disc.closed && disc.unfinished().isEmpty()) {
      tracks.add(disc.nextTrack());
    }
    if (disc.profile() == Medium.DVD_RW_FORMATTED) {
      tracks.getFirst().method = RecordedTrack.Method.PACKETS;
      tracks.getFirst().packet = disc.block();
    }
    if (disc.isOverwritable() && !disc.isBlank()) {
      tracks.getFirst().end = disc.formattedSectors;
      tracks.getFirst().state = isGrowing() ? RecordedTrack.State.OPEN : RecordedTrack.State.CLOSED;
    }
    return tracks;
  }

  private boolean isGrowing() {
    return disc.medium == Medium.DVD_RW && disc.format == Format.GROWING;
  }
}
