package weft.scsi.simulator;

import java.io.IOException;
import weft.scsi.command.Medium;
import weft.scsi.command.Sense;

/** BLANK, for CD-RW and DVD-RW. */
final class Blanking {
  private static final int ALL = 0;
  private static final int FAST = 1;
  private static final int TRACK = 2;
  private static final int UNRESERVE = 3;
  private static final int TAIL = 4;
  private static final int UNCLOSE = 5;
  private static final int SESSION = 6;

  private Blanking() {}

  static void blank(Exchange command, SimulatedDisc disc) throws IOException {
    DiscState contents = disc.contents();
    Refusal.unless(
        contents.medium == Medium.CD_RW || contents.medium == Medium.DVD_RW,
        Refusal.INCOMPATIBLE_MEDIUM);
    int type = command.byteAt(1) & 7;
    if (type == ALL || type == FAST) {
      eraseTracks(contents);
      contents.setFormat(DiscState.Format.NONE, 0);
      contents.atOnceOnly = type == FAST && !contents.isCd();
    } else {
      Refusal.unless(!contents.tracks.isEmpty(), Sense.INVALID_FIELD);
      blankPart(contents, type, command.intAt(2));
    }
    disc.saveErased();
  }

  static void eraseTracks(DiscState contents) {
    contents.tracks.clear();
    contents.sessions = 0;
    contents.closed = false;
    contents.atOnceOnly = false;
    contents.type = 0;
    contents.catalogue = "";
    contents.text = "";
  }

  /** A part can only be taken from the end. */
  private static void blankPart(DiscState contents, int type, int where) throws Refusal {
    RecordedTrack last = contents.tracks.getLast();
    boolean open = contents.hasOpenSession();
    Refusal.unless(
        switch (type) {
          case TRACK -> open && where == last.number;
          case UNRESERVE -> open && last.reserved > 0;
          case TAIL ->
              open
                  && last.method == RecordedTrack.Method.PACKETS
                  && where >= last.start
                  && where <= last.end
                  && (where - last.start) % Math.max(last.packet, contents.block()) == 0;
          case UNCLOSE -> !open;
          default -> type == SESSION;
        },
        Sense.INVALID_FIELD);
    if (type == TAIL && where > last.start) {
      last.end = where;
      last.tail = 0;
      last.links.tailSet(where, false).clear();
      last.state = RecordedTrack.State.OPEN;
    } else if (type == SESSION) {
      contents.tracks.removeIf(track -> track.session == last.session);
    } else if (type != UNCLOSE) {
      contents.tracks.removeLast();
    }
    contents.sessions = last.session - 1;
    contents.closed = false;
    if (contents.tracks.isEmpty()) {
      eraseTracks(contents);
    }
  }
}
