package weft.scsi.simulator;

import java.io.IOException;
import java.util.Optional;
import weft.scsi.command.Sense;

/** The rules for recording one kind of medium. */
interface Writer {
  int CLOSE_TRACK = 1;
  int CLOSE_SESSION = 2;

  /** On some media, names the open track, or the one that would be next. */
  int NEXT_TRACK = 0xFF;

  void write(Exchange command, int address, int count) throws IOException;

  void synchronize() throws IOException;

  void close(int function, int track) throws IOException;

  void reserve(int sectors) throws IOException;

  /** The track to close, if it is still open. */
  static Optional<RecordedTrack> toClose(DiscState disc, int number) throws Refusal {
    RecordedTrack next = disc.nextTrack();
    boolean meansNext = number == NEXT_TRACK && disc.isCd();
    Refusal.unless(number >= 1 && (number <= next.number || meansNext), Sense.INVALID_FIELD);
    if (number != next.number && !meansNext) {
      return Optional.empty();
    }
    Refusal.unless(next.state == RecordedTrack.State.OPEN, Sense.SEQUENCE_ERROR);
    return disc.unfinished();
  }

  /** No gap, no overwriting, and nothing past the end. */
  static void requireNext(DiscState disc, RecordedTrack track, int address, int count)
      throws Refusal {
    Refusal.unless(address == track.next(), Sense.INVALID_WRITE_ADDRESS);
    Refusal.unless(count <= disc.free(track), Sense.ADDRESS_OUT_OF_RANGE);
  }
}
