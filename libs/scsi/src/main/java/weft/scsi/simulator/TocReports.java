package weft.scsi.simulator;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import weft.scsi.cd.Msf;
import weft.scsi.command.Queries;
import weft.scsi.command.Sense;

/** READ TOC/PMA/ATIP, in all its formats. */
record TocReports(DiscState disc) {
  private static final int Q_ENTRY = 11;

  void report(Exchange command) throws Refusal {
    // Early drives had the format in the control byte, and Linux still puts it there.
    int format = command.has(2, 0x0F) ? command.byteAt(2) & 0x0F : command.byteAt(9) >> 6;
    Refusal.unless(format <= 1 || disc.isCd(), Sense.INVALID_FIELD);
    boolean asTime = command.has(1, 2);
    command.answer(
        switch (format) {
          case 0 -> toc(command.byteAt(6), asTime);
          case 1 -> lastSession(asTime);
          case 2 -> fullToc(command.byteAt(6));
          case 3 -> programMemory();
          case 4 -> atip();
          case 5 -> text();
          default -> throw new Refusal(Sense.INVALID_FIELD);
        });
  }

  private List<RecordedTrack> listed() throws Refusal {
    List<RecordedTrack> tracks =
        disc.isOverwritable() && !disc.isBlank()
            ? new DiscQueries(disc).tracks()
            : disc.tracksOfCompleteSessions();
    Refusal.unless(!tracks.isEmpty(), Sense.INVALID_FIELD);
    return tracks;
  }

  private ByteBuffer toc(int from, boolean asTime) throws Refusal {
    List<RecordedTrack> all = listed();
    Refusal.unless(from <= all.getLast().number || from == Queries.LEAD_OUT, Sense.INVALID_FIELD);
    List<RecordedTrack> tracks = all.stream().filter(track -> track.number >= from).toList();
    ByteBuffer reply =
        Exchange.put(
            Exchange.counted(12 + 8 * tracks.size()),
            2,
            all.getFirst().number,
            all.getLast().number);
    for (int n = 0; n <= tracks.size(); n++) {
      boolean isLeadOut = n == tracks.size();
      RecordedTrack track = isLeadOut ? all.getLast() : tracks.get(n);
      Exchange.put(
          reply, 5 + 8 * n, 0x10 | track.control, isLeadOut ? Queries.LEAD_OUT : track.number);
      Exchange.putAddress(reply, 8 + 8 * n, isLeadOut ? disc.leadOut() : track.start, asTime);
    }
    return reply;
  }

  private ByteBuffer lastSession(boolean asTime) throws Refusal {
    List<RecordedTrack> tracks = listed();
    int session = tracks.getLast().session;
    RecordedTrack first =
        tracks.stream().filter(track -> track.session == session).findFirst().orElseThrow();
    ByteBuffer reply =
        Exchange.put(Exchange.counted(12), 2, 1, session, 0, 0x10 | first.control, first.number);
    Exchange.putAddress(reply, 8, first.start, asTime);
    return reply;
  }

  private ByteBuffer fullToc(int from) throws Refusal {
    Refusal.unless(disc.sessions > 0 && from <= disc.sessions, Sense.INVALID_FIELD);
    ByteBuffer reply =
        ByteBuffer.allocate(4 + Q_ENTRY * (disc.tracks.size() + 5 * disc.sessions)).position(4);
    Msf zero = new Msf(0, 0, 0);
    for (int session = Math.max(1, from); session <= disc.sessions; session++) {
      List<RecordedTrack> tracks = disc.tracksOf(session);
      RecordedTrack first = tracks.getFirst();
      RecordedTrack last = tracks.getLast();
      entry(
          reply, session, 0x10 | first.control, 0xA0, zero, 0, new Msf(first.number, disc.type, 0));
      entry(reply, session, 0x10 | last.control, 0xA1, zero, 0, new Msf(last.number, 0, 0));
      entry(reply, session, 0x10 | last.control, 0xA2, zero, 0, Msf.ofAddress(last.limit()));
      for (RecordedTrack track : tracks) {
        entry(
            reply,
            session,
            0x10 | track.control,
            track.number,
            zero,
            0,
            Msf.ofAddress(track.start));
      }
      if (session < disc.sessions || !disc.closed) {
        entry(
            reply,
            session,
            0x50 | last.control,
            0xB0,
            Msf.ofAddress(disc.startAfter(session) - Msf.PAUSE),
            session == 1 ? 2 : 1,
            lastLeadOut());
        if (session == 1) {
          entry(
              reply, session, 0x50 | last.control, 0xC0, zero, 0, Msf.ofAddress(DiscState.LEAD_IN));
        }
      }
    }
    return Exchange.put(reply.flip().putShort(0, (short) (reply.limit() - 2)), 2, 1, disc.sessions);
  }

  /** Where each finished track starts and stops, also in an open session. */
  private ByteBuffer programMemory() {
    List<RecordedTrack> tracks =
        disc.tracks.stream().filter(track -> track.state == RecordedTrack.State.CLOSED).toList();
    ByteBuffer reply = Exchange.counted(4 + Q_ENTRY * tracks.size()).position(4);
    tracks.forEach(
        track ->
            entry(
                reply,
                0,
                0x10 | track.control,
                track.number,
                Msf.ofAddress(track.limit()),
                0,
                Msf.ofAddress(track.start)));
    return reply;
  }

  private static void entry(
      ByteBuffer reply,
      int session,
      int adrAndControl,
      int point,
      Msf time,
      int zero,
      Msf pointer) {
    int at = reply.position();
    Exchange.put(
        reply,
        at,
        session,
        adrAndControl,
        0,
        point,
        time.minute(),
        time.second(),
        time.frame(),
        zero);
    Exchange.put(reply, at + 8, pointer).position(at + Q_ENTRY);
  }

  private ByteBuffer atip() {
    ByteBuffer reply =
        Exchange.put(Exchange.counted(28), 4, 0xD0, 0x40, disc.isErasable() ? 0xC0 : 0x80);
    return Exchange.put(
        Exchange.put(reply, 8, Msf.ofAddress(DiscState.LEAD_IN)), 12, lastLeadOut());
  }

  private Msf lastLeadOut() {
    return Msf.ofAddress(disc.capacity + RecordedTrack.RUN_OUT);
  }

  private ByteBuffer text() {
    byte[] packs = HexFormat.of().parseHex(disc.text);
    return Exchange.counted(4 + packs.length).put(4, packs);
  }
}
