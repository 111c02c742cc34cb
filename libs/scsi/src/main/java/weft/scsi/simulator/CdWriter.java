package weft.scsi.simulator;

import java.io.IOException;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Sense;
import weft.scsi.simulator.RecordedTrack.Method;

/** A CD: track by track and in packets here, and whole sessions through a {@link SessionStream}. */
final class CdWriter implements Writer {
  private final SimulatedDisc disc;
  private final ModePages pages;
  private @Nullable SessionStream stream;

  CdWriter(SimulatedDisc disc, ModePages pages) {
    this.disc = disc;
    this.pages = pages;
  }

  void sendCueSheet(Exchange command) throws Refusal {
    byte[] sheet = command.received(command.intAt(5) & 0xFFFFFF);
    Refusal.unless(disc.contents().isCd(), Refusal.INCOMPATIBLE_MEDIUM);
    Refusal.unless(pages.writing().writeType() == WritePage.AT_ONCE, Sense.SEQUENCE_ERROR);
    requireNewSession();
    stream = new CuedSession(disc, pages.writing(), new AcceptedCueSheet(sheet, disc.contents()));
  }

  /** Where the host's next write goes, if it makes the pause or the lead-in itself. */
  OptionalInt sessionAddress() {
    if (stream != null && stream.hasBegun()) {
      return OptionalInt.of(stream.next);
    }
    DiscState contents = disc.contents();
    if (!contents.isCd() || contents.hasOpenSession()) {
      return OptionalInt.empty();
    }
    return switch (pages.writing().writeType()) {
      case WritePage.AT_ONCE -> OptionalInt.of(contents.nextTrack().pause);
      case WritePage.RAW -> OptionalInt.of(contents.leadIn());
      default -> OptionalInt.empty();
    };
  }

  void dropSession() {
    stream = null;
  }

  @Override
  public void write(Exchange command, int address, int count) throws IOException {
    WritePage page = pages.writing();
    if (stream == null || !stream.hasBegun()) {
      switch (page.writeType()) {
        case WritePage.AT_ONCE ->
            Refusal.unless(stream instanceof CuedSession, Sense.SEQUENCE_ERROR);
        case WritePage.RAW -> {
          requireNewSession();
          stream = new RawSession(disc, page);
        }
        default -> stream = null;
      }
    }
    if (stream != null) {
      stream.write(command, address, count);
      return;
    }
    RecordedTrack track = track();
    HostBlock block = HostBlock.ofType(page.blockType());
    Refusal.unless(block.kind() == track.kind, Sense.ILLEGAL_MODE);
    byte[] data = command.received((long) count * block.size());
    Writer.requireNext(disc.contents(), track, address, count);
    beginIfNew(track);
    block.record(disc, address, data, 0, count, track.subheader);
    track.end = address + count;
  }

  @Override
  public void reserve(int sectors) throws IOException {
    Refusal.unless(disc.contents().unfinished().isEmpty(), Sense.SEQUENCE_ERROR);
    RecordedTrack track = track();
    Refusal.unless(sectors > 0 && sectors <= disc.contents().free(track), Sense.INVALID_FIELD);
    track.reserved = sectors;
    beginIfNew(track);
  }

  /** Ends a session that is written at once, a track at once, or a packet. */
  @Override
  public void synchronize() throws IOException {
    SessionStream session = stream;
    if (session != null && session.hasBegun()) {
      stream = null;
      session.finish();
      return;
    }
    RecordedTrack track = disc.contents().nextTrack();
    if (track.state != RecordedTrack.State.OPEN || track.end == track.start) {
      return;
    }
    if (track.method == Method.TAO) {
      track.runOut();
    } else if (track.packet > 0) {
      track.padTo(track.packet);
    } else {
      track.links.add(track.end);
    }
    disc.save();
  }

  @Override
  public void close(int function, int number) throws IOException {
    DiscState contents = disc.contents();
    Refusal.unless(function == CLOSE_TRACK || function == CLOSE_SESSION, Sense.INVALID_FIELD);
    Refusal.unless(stream == null || !stream.hasBegun(), Sense.SEQUENCE_ERROR);
    if (function == CLOSE_TRACK) {
      Writer.toClose(contents, number).ifPresent(RecordedTrack::runOut);
    } else if (contents.hasOpenSession()) {
      Refusal.unless(contents.unfinished().isEmpty(), Sense.INCOMPLETE_TRACK);
      contents.type = contents.sessions == 0 ? pages.writing().sessionFormat() : contents.type;
      contents.closeSession(!pages.writing().allowsNextSession());
    }
    if (!contents.isBlank()) {
      disc.save();
    }
  }

  private void requireNewSession() throws Refusal {
    Refusal.unless(!disc.contents().closed, Refusal.CANNOT_WRITE);
    Refusal.unless(!disc.contents().hasOpenSession(), Sense.SEQUENCE_ERROR);
  }

  /** The open track, or a new one as the write parameters describe it. */
  private RecordedTrack track() throws Refusal {
    WritePage page = pages.writing();
    RecordedTrack track = disc.contents().writableTrack();
    Refusal.unless(page.writeType() <= WritePage.TAO, Sense.ILLEGAL_MODE);
    Method method = page.writeType() == WritePage.TAO ? Method.TAO : Method.PACKETS;
    if (disc.contents().unfinished().isEmpty()) {
      track.kind = HostBlock.ofType(page.blockType()).kind();
      track.method = method;
      track.control = page.trackMode();
      track.packet = page.packet();
      track.subheader = page.subheader() & ~(Sector.FORM_2 << 8);
      track.isrc = page.isrc();
    }
    boolean audio = track.kind == RecordedTrack.Kind.AUDIO;
    Refusal.unless(
        track.method == method
            && audio == ((track.control & SubChannel.DATA) == 0)
            && (!audio || method == Method.TAO),
        Sense.ILLEGAL_MODE);
    return track;
  }

  private void beginIfNew(RecordedTrack track) throws IOException {
    DiscState contents = disc.contents();
    if (contents.unfinished().isEmpty()) {
      Refusal.unless(track.number <= DiscState.LAST_CD_TRACK, Refusal.CANNOT_WRITE);
      contents.catalogue =
          contents.catalogue.isEmpty() ? pages.writing().catalogue() : contents.catalogue;
      disc.begin(track);
    }
  }
}
