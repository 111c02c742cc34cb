package weft.scsi.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import weft.scsi.cd.Msf;
import weft.scsi.command.Medium;
import weft.scsi.command.Sense;
import weft.scsi.simulator.RecordedTrack.State;

/** All that is known of a disc apart from its sectors. Only its last track can be open. */
final class DiscState {
  /** Where the first lead-in of a CD starts. */
  static final int LEAD_IN = -11_634;

  /** How far a CD that is written at once can go past its capacity. */
  static final int OVERBURN = 6600;

  static final int LAST_CD_TRACK = 99;
  private static final int LATER_LEAD_IN = 4500;

  /**
   * A DVD+RW is {@code PARTIAL} once its formatting is stopped. A DVD-RW is {@code GROWING} after a
   * quick format.
   */
  enum Format {
    NONE,
    PARTIAL,
    GROWING,
    COMPLETE
  }

  final Medium medium;
  final List<RecordedTrack> tracks = new ArrayList<>();
  final Set<Integer> badSectors = new TreeSet<>();

  /** In sectors, before any are set aside as spares. */
  int capacity;

  /** How many are complete. */
  int sessions;

  boolean closed;
  Format format = Format.NONE;
  int formattedSectors;

  /** A DVD-RW after a fast blank. */
  boolean atOnceOnly;

  /** The sectors of layer 0, if the host chose them. */
  int layerBreak;

  /** Of a CD: 0, 0x10 for CD-I or 0x20 for XA. */
  int type;

  String catalogue = "";

  /** The CD-Text packs, in hexadecimal. */
  String text = "";

  DiscState(Medium medium) {
    this.medium = medium;
    capacity = nominalCapacity();
  }

  /** What the drive calls the disc in its present state. */
  Medium profile() {
    if (medium == Medium.DVD_RW && format != Format.NONE) {
      return Medium.DVD_RW_FORMATTED;
    }
    return medium == Medium.DVD_R_DL && layerBreak > 0 ? Medium.DVD_R_DL_JUMP : medium;
  }

  boolean isCd() {
    return medium.family() == Medium.Family.CD;
  }

  boolean isOverwritable() {
    return profile().writing() == Medium.Writing.OVERWRITE;
  }

  boolean isErasable() {
    return medium == Medium.CD_RW || medium == Medium.DVD_RW || isOverwritable();
  }

  boolean isDualLayer() {
    return medium == Medium.DVD_R_DL || medium == Medium.DVD_PLUS_R_DL;
  }

  boolean obeysWriteParameters() {
    return isCd() || profile().writing() == Medium.Writing.DVD_MINUS;
  }

  boolean isBlank() {
    return isOverwritable() ? format == Format.NONE : tracks.isEmpty();
  }

  int block() {
    return medium.family().blockSectors();
  }

  /** The sectors that can hold data. */
  int usable() {
    if (medium == Medium.DVD_PLUS_R_DL && layerBreak > 0) {
      return 2 * layerBreak;
    }
    return format == Format.NONE ? capacity : formattedSectors;
  }

  /** What the default format leaves. A BD sets the same share aside at any capacity. */
  int capacityWithSpares() {
    return medium.family() == Medium.Family.BD
        ? (int) (capacity * 11_826_176L / nominalCapacity()) / block() * block()
        : capacity;
  }

  void setFormat(Format state, int sectors) {
    format = state;
    formattedSectors = sectors;
  }

  boolean hasOpenSession() {
    return !tracks.isEmpty() && tracks.getLast().session > sessions;
  }

  /** The last track, if it is open or damaged. */
  Optional<RecordedTrack> unfinished() {
    return tracks.isEmpty() || tracks.getLast().state == State.CLOSED
        ? Optional.empty()
        : Optional.of(tracks.getLast());
  }

  List<RecordedTrack> tracksOf(int session) {
    return tracks.stream().filter(track -> track.session == session).toList();
  }

  List<RecordedTrack> tracksOfCompleteSessions() {
    return tracks.stream().filter(track -> track.session <= sessions).toList();
  }

  Optional<RecordedTrack> trackAt(int address) {
    for (RecordedTrack track : tracks) {
      if (address >= track.pause && address < track.limit()) {
        return Optional.of(track);
      }
    }
    return Optional.empty();
  }

  /** The sector after the last complete session. */
  int leadOut() {
    if (isOverwritable()) {
      return formattedSectors;
    }
    return sessions == 0 ? 0 : tracksOf(sessions).getLast().limit();
  }

  /** Where the session after a complete one starts. */
  int startAfter(int session) {
    if (session == 0) {
      return 0;
    }
    int gap =
        switch (medium.writing()) {
          case CD -> session == 1 ? 11_400 : 6900;
          case DVD_MINUS -> session == 1 ? 28_672 : 6144;
          default -> medium == Medium.BD_R ? 0 : 2048;
        };
    return tracksOf(session).getLast().limit() + gap;
  }

  /** Of the CD session that is not yet complete. */
  int leadIn() {
    return sessions == 0 ? LEAD_IN : startAfter(sessions) - Msf.PAUSE - LATER_LEAD_IN;
  }

  /** The track that the next write goes to. If it is a new one, it is not yet on the disc. */
  RecordedTrack nextTrack() {
    return unfinished()
        .orElseGet(
            () -> {
              int gap = isCd() ? Msf.PAUSE : medium == Medium.BD_R ? 0 : block();
              RecordedTrack track =
                  new RecordedTrack(
                      tracks.isEmpty() ? 1 : tracks.getLast().number + 1,
                      sessions + 1,
                      hasOpenSession() ? tracks.getLast().limit() + gap : startAfter(sessions));
              track.pause -= isCd() ? Msf.PAUSE : 0;
              return track;
            });
  }

  /** The same, or a refusal if nothing can be written. */
  RecordedTrack writableTrack() throws Refusal {
    Refusal.unless(!closed, Refusal.CANNOT_WRITE);
    RecordedTrack track = nextTrack();
    Refusal.unless(track.state == State.OPEN, Sense.INVALID_WRITE_ADDRESS);
    return track;
  }

  /** How many more sectors an open track takes. */
  int free(RecordedTrack track) {
    int room = usable() - track.start;
    if (track.reserved > 0) {
      room = track.reserved;
    } else if (isCd() && track.packet > 0) {
      room = room / (track.packet + RecordedTrack.LINK) * track.packet;
    }
    return Math.max(0, track.start + room - track.next());
  }

  /** A disc with no room for another session is closed in any case. */
  void closeSession(boolean finalise) {
    sessions = tracks.getLast().session;
    closed =
        finalise
            || startAfter(sessions) >= usable()
            || (isCd() && tracks.getLast().number == LAST_CD_TRACK);
  }

  /** What becomes of the open track when the laser stops unbidden. Packets can be continued. */
  void breakOff() {
    unfinished()
        .filter(track -> track.state == State.OPEN)
        .ifPresent(
            track -> {
              switch (track.method) {
                case AT_ONCE -> track.state = State.DAMAGED;
                case TAO -> track.runOut();
                case PACKETS -> {}
              }
            });
  }

  private int nominalCapacity() {
    return switch (medium) {
      case CD_R, CD_RW -> 359_844;
      case DVD_R, DVD_RW -> 2_298_496;
      case DVD_R_DL -> 4_171_712;
      case DVD_PLUS_R_DL -> 4_173_824;
      case DVD_RAM -> 2_236_704;
      case BD_R, BD_RE -> 12_219_392;
      default -> 2_295_104;
    };
  }
}
