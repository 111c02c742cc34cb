package weft.scsi.simulator;

import java.io.IOException;
import java.util.Optional;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Sense;
import weft.scsi.simulator.RecordedTrack.Method;

/** DVD-R, unformatted DVD-RW, DVD+R and BD-R. Only the first two obey the write parameters. */
record SequentialWriter(SimulatedDisc disc, ModePages pages) implements Writer {
  @Override
  public void write(Exchange command, int address, int count) throws IOException {
    DiscState contents = disc.contents();
    byte[] data = command.received((long) count * Device.SECTOR);
    RecordedTrack track = track();
    Refusal.unless(track.method != Method.AT_ONCE || track.reserved > 0, Sense.SEQUENCE_ERROR);
    Writer.requireNext(contents, track, address, count);
    if (contents.unfinished().isEmpty()) {
      disc.begin(track);
    }
    disc.write(address, data, 0, count);
    track.end += count;
  }

  @Override
  public void reserve(int sectors) throws IOException {
    DiscState contents = disc.contents();
    RecordedTrack track = track();
    Refusal.unless(contents.unfinished().isEmpty(), Sense.SEQUENCE_ERROR);
    Refusal.unless(sectors > 0 && sectors <= contents.free(track), Sense.INVALID_FIELD);
    track.reserved = Math.ceilDiv(sectors, contents.block()) * contents.block();
    disc.begin(track);
  }

  /** Fills the last block. A disc at once is filled to its reserved size, and closed. */
  @Override
  public void synchronize() throws IOException {
    DiscState contents = disc.contents();
    RecordedTrack track = contents.nextTrack();
    if (track.state != RecordedTrack.State.OPEN || track.end == track.start) {
      return;
    }
    track.padTo(contents.block());
    if (track.method == Method.AT_ONCE) {
      end(track);
      contents.closeSession(true);
    }
    disc.save();
  }

  @Override
  public void close(int function, int number) throws IOException {
    DiscState contents = disc.contents();
    if (function == CLOSE_TRACK) {
      Optional<RecordedTrack> open = Writer.toClose(contents, number);
      Refusal.unless(
          open.filter(track -> track.method == Method.AT_ONCE).isEmpty(), Sense.SEQUENCE_ERROR);
      open.ifPresent(this::end);
    } else {
      boolean finalise = finalises(function);
      Refusal.unless(!contents.isBlank() || disc.isTestWrite(), Sense.SEQUENCE_ERROR);
      Refusal.unless(contents.unfinished().isEmpty(), Sense.INCOMPLETE_TRACK);
      if (!contents.closed && !contents.isBlank()) {
        contents.closeSession(finalise);
      }
    }
    if (!contents.isBlank()) {
      disc.save();
    }
  }

  private boolean finalises(int function) throws Refusal {
    DiscState contents = disc.contents();
    if (contents.obeysWriteParameters()) {
      Refusal.unless(function == CLOSE_SESSION || function == 3, Sense.INVALID_FIELD);
      return function == 3 || contents.isDualLayer() || !pages.writing().allowsNextSession();
    }
    boolean finalises = function == 6 || (function == 5 && contents.medium != Medium.BD_R);
    Refusal.unless(
        finalises || function == CLOSE_SESSION || (function == 4 && contents.isDualLayer()),
        Sense.INVALID_FIELD);
    return finalises;
  }

  private void end(RecordedTrack track) {
    track.end = Math.max(track.end, track.start + track.reserved);
    track.padTo(disc.contents().block());
    track.state = RecordedTrack.State.CLOSED;
  }

  /** The open track, or a new one as the write parameters describe it. */
  private RecordedTrack track() throws Refusal {
    DiscState contents = disc.contents();
    RecordedTrack track = contents.writableTrack();
    int type = contents.obeysWriteParameters() ? pages.writing().writeType() : WritePage.PACKET;
    Method method = type == WritePage.AT_ONCE ? Method.AT_ONCE : Method.PACKETS;
    if (contents.unfinished().isEmpty()) {
      track.method = method;
    }
    Refusal.unless(
        track.method == method
            && switch (type) {
              case WritePage.AT_ONCE -> track.start == 0;
              case WritePage.PACKET ->
                  !contents.atOnceOnly && contents.profile() != Medium.DVD_R_DL_JUMP;
              case WritePage.LAYER_JUMP -> contents.isDualLayer();
              default -> false;
            },
        Sense.ILLEGAL_MODE);
    return track;
  }
}
