package weft.scsi.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import weft.scsi.cd.Msf;
import weft.scsi.cd.SubChannel;

/** A track on the disc. Its sectors are in the {@link SectorStore}. */
final class RecordedTrack {
  /** Run-out, link and run-in between two packets of a CD. */
  static final int LINK = 7;

  static final int RUN_OUT = 2;

  enum Kind {
    AUDIO,
    MODE1,
    MODE2,
    XA
  }

  enum Method {
    AT_ONCE,
    TAO,
    PACKETS
  }

  /** A damaged track was broken off, and can be neither continued nor closed. */
  enum State {
    OPEN,
    CLOSED,
    DAMAGED
  }

  final int number;
  final int session;

  /** Where index 2 and the later ones start. */
  final List<Integer> indices = new ArrayList<>();

  /** Where each packet of variable size ends. */
  final NavigableSet<Integer> links = new TreeSet<>();

  Kind kind = Kind.MODE1;
  Method method = Method.AT_ONCE;
  State state = State.OPEN;
  int control = SubChannel.DATA;

  /** Where index 0 starts. */
  int pause;

  int start;

  /** The sector after the last of its data. */
  int end;

  /** The sectors after that which hold no data. */
  int tail;

  int reserved;

  /** The sectors of each packet, if that is fixed. */
  int packet;

  /** Of the XA sectors that came without one. */
  int subheader;

  String isrc = "";

  RecordedTrack(int number, int session, int start) {
    this.number = number;
    this.session = session;
    this.start = start;
    pause = start;
    end = start;
  }

  int limit() {
    return end + tail;
  }

  int next() {
    return links.contains(end) ? end + LINK : end;
  }

  boolean isLink(int address) {
    Integer link = links.floor(address);
    return address >= end || (link != null && address < link + LINK);
  }

  int indexAt(int address) {
    return address < start
        ? 0
        : 1 + (int) indices.stream().filter(index -> index <= address).count();
  }

  /** Fills the last packet or block with zeros. */
  void padTo(int multiple) {
    end = start + Math.ceilDiv(end - start, multiple) * multiple;
  }

  /** Ends a CD track that the drive laid out: at least four seconds, and then the run-out. */
  void runOut() {
    links.remove(end);
    end = Math.max(end, start + Math.max(reserved, 2 * Msf.PAUSE));
    padTo(Math.max(1, packet));
    // Addresses skip the links between fixed packets, so the room that they took shows here.
    tail = RUN_OUT + (packet == 0 ? 0 : ((end - start) / packet - 1) * LINK);
    state = State.CLOSED;
  }
}
