package weft.scsi.simulator;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static weft.scsi.command.Device.SECTOR;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.SequencedMap;
import weft.scsi.command.Medium;
import weft.scsi.command.Opcode;
import weft.scsi.command.Queries;
import weft.scsi.command.Reads;
import weft.scsi.command.Reply;
import weft.scsi.command.Request;
import weft.scsi.command.Request.Direction;
import weft.scsi.command.Sense;
import weft.scsi.command.Transport;
import weft.scsi.command.Writes;

/** A strict recorder for discs of one data track. It refuses what a recipe must not do. */
final class SimulatedRecorder implements Transport {
  private static final int CACHE_SECTORS = 1024;

  private enum Track {
    EMPTY,
    WRITING,
    FLUSHED,
    CLOSED,
    /** Left open when the recorder lost power. */
    BROKEN
  }

  private final SimulatedDisc disc;
  // What the host last sent. It answers reads even where the medium did not take the data.
  private final SequencedMap<Long, byte[]> cache = new LinkedHashMap<>();
  private Track track;
  private boolean hasWriteParameters;

  SimulatedRecorder(SimulatedDisc disc) {
    this.disc = disc;
    track = disc.isBlank() ? Track.EMPTY : disc.isClosed() ? Track.CLOSED : Track.BROKEN;
  }

  @Override
  public Reply execute(Request request) throws IOException {
    Optional<Opcode> opcode = Opcode.of(request.opcode());
    if (opcode.isEmpty()) {
      return Reply.refused(Sense.INVALID_OPCODE);
    }
    if (request.cdb().capacity() != opcode.get().cdbLength()) {
      return Reply.refused(Sense.INVALID_FIELD);
    }
    return switch (opcode.get()) {
      case TEST_UNIT_READY, PREVENT_ALLOW_MEDIUM_REMOVAL -> Reply.GOOD;
      case INQUIRY -> answer(request, request.cdb().getChar(3), identity());
      case GET_CONFIGURATION -> answer(request, lengthField(request), configuration());
      case READ_DISC_INFORMATION -> answer(request, lengthField(request), discInformation());
      case READ_TRACK_INFORMATION -> trackInformation(request);
      case READ_CAPACITY -> answer(request, 8, capacity());
      case MODE_SELECT -> selectMode(request);
      case READ -> read(request);
      case WRITE -> write(request);
      case SYNCHRONIZE_CACHE -> flush();
      case CLOSE_TRACK_SESSION -> closeTrackOrSession(request.cdb());
      default -> Reply.refused(Sense.INVALID_OPCODE);
    };
  }

  private static ByteBuffer identity() {
    ByteBuffer reply = ByteBuffer.allocate(36).put(new byte[] {5, (byte) 0x80, 5, 2, 31});
    return reply.put(8, "Weft    Simulated drive 1   ".getBytes(US_ASCII));
  }

  private ByteBuffer configuration() {
    return ByteBuffer.allocate(8).putInt(0, 4).putShort(6, (short) disc.medium().profile());
  }

  private ByteBuffer discInformation() {
    // The last session's state in bits 3 and 2, and the disc's in bits 1 and 0.
    byte status = (byte) (disc.isBlank() ? 0b0000 : disc.isClosed() ? 0b1110 : 0b0101);
    return ByteBuffer.allocate(34).putShort(0, (short) 32).put(2, new byte[] {status, 1, 1, 1, 1});
  }

  private ByteBuffer capacity() {
    long last = disc.isClosed() ? disc.sectors() + (disc.medium() == Medium.CD_R ? 2 : 0) - 1 : 0;
    return ByteBuffer.allocate(8).putInt(0, (int) last).putInt(4, SECTOR);
  }

  private Reply trackInformation(Request request) {
    int number = request.cdb().getInt(2);
    boolean exists = number == 1 || (number == Queries.NEXT_TRACK && !disc.isClosed());
    if ((request.cdb().get(1) & 3) != 1 || !exists) {
      return Reply.refused(Sense.INVALID_FIELD);
    }
    ByteBuffer reply = ByteBuffer.allocate(36).putShort(0, (short) 34);
    reply.put(2, new byte[] {1, 1, 0, 4, (byte) (disc.isBlank() ? 0x41 : 0x01)});
    if (isWritable()) {
      reply.put(7, (byte) 1).putInt(12, (int) disc.sectors()).putInt(16, (int) disc.freeSectors());
    }
    reply.putInt(
        24, (int) (disc.sectors() + disc.freeSectors() + (disc.medium() == Medium.CD_R ? 2 : 0)));
    return answer(request, lengthField(request), reply);
  }

  private Reply selectMode(Request request) {
    if ((request.cdb().get(1) & 0x10) == 0
        || !transfers(request, Direction.TO_DEVICE, lengthField(request))) {
      return Reply.refused(Sense.INVALID_FIELD);
    }
    if (track == Track.WRITING) {
      return Reply.refused(Sense.SEQUENCE_ERROR);
    }
    ByteBuffer list = request.data();
    boolean isFinalDataTrackAtOnce =
        list.capacity() >= 60
            && list.get(8) == 0x05
            && list.get(9) == list.capacity() - 10
            && (list.get(10) & 0x1F) == 0x01
            && list.get(11) == 0x04
            && list.get(12) == 0x08;
    if (!isFinalDataTrackAtOnce) {
      return Reply.refused(Sense.INVALID_PARAMETER);
    }
    hasWriteParameters = true;
    return Reply.GOOD;
  }

  private Reply write(Request request) throws IOException {
    long first = Integer.toUnsignedLong(request.cdb().getInt(2));
    int count = lengthField(request);
    if (!transfers(request, Direction.TO_DEVICE, count * SECTOR)) {
      return Reply.refused(Sense.INVALID_FIELD);
    }
    if (!isWritable() || first != disc.sectors()) {
      return Reply.refused(Sense.INVALID_WRITE_ADDRESS);
    }
    if (disc.medium() == Medium.CD_R && !hasWriteParameters) {
      return Reply.refused(Sense.ILLEGAL_MODE);
    }
    if (count > disc.freeSectors()) {
      return Reply.refused(Sense.ADDRESS_OUT_OF_RANGE);
    }
    byte[] data = request.dataBytes();
    if (count > 0) {
      disc.append(data);
      track = Track.WRITING;
    }
    for (int i = 0; i < count; i++) {
      cache.put(first + i, Arrays.copyOfRange(data, i * SECTOR, (i + 1) * SECTOR));
      if (cache.size() > CACHE_SECTORS) {
        cache.pollFirstEntry();
      }
    }
    return Reply.GOOD;
  }

  private Reply read(Request request) throws IOException {
    long first = Integer.toUnsignedLong(request.cdb().getInt(2));
    int count = lengthField(request);
    if (!transfers(request, Direction.FROM_DEVICE, count * SECTOR)) {
      return Reply.refused(Sense.INVALID_FIELD);
    }
    if (first + count > disc.sectors()) {
      boolean inRunOut =
          track == Track.CLOSED
              && first + count <= disc.sectors() + (disc.medium() == Medium.CD_R ? 2 : 0);
      return Reply.refused(inRunOut ? Sense.ILLEGAL_MODE : Sense.ADDRESS_OUT_OF_RANGE);
    }
    boolean mayUseCache = (request.cdb().get(1) & Reads.FORCE_UNIT_ACCESS) == 0;
    for (int i = 0; i < count; i++) {
      byte[] cached = mayUseCache ? cache.get(first + i) : null;
      Optional<byte[]> sector = cached != null ? Optional.of(cached) : disc.read(first + i);
      if (sector.isEmpty()) {
        return Reply.refused(Sense.UNRECOVERED_READ);
      }
      request.data().put(i * SECTOR, sector.get());
    }
    return Reply.GOOD;
  }

  /** On a CD, emptying the buffer ends the track. A DVD's track stays open. */
  private Reply flush() throws IOException {
    if (track == Track.WRITING) {
      long padding =
          (disc.medium() == Medium.CD_R
                  ? Math.max(300, disc.sectors())
                  : Math.ceilDiv(disc.sectors(), 16) * 16)
              - disc.sectors();
      disc.append(new byte[(int) padding * SECTOR]);
      track = disc.medium() == Medium.CD_R ? Track.CLOSED : Track.FLUSHED;
    }
    return Reply.GOOD;
  }

  private Reply closeTrackOrSession(ByteBuffer cdb) throws IOException {
    int function = cdb.get(2) & 7;
    boolean isCd = disc.medium() == Medium.CD_R;
    int number = cdb.getChar(4);
    boolean closesTrack =
        function == Writes.CLOSE_TRACK && (number == 1 || (isCd && number == Queries.NEXT_TRACK));
    if (!closesTrack && function != (isCd ? Writes.CLOSE_SESSION : Writes.FINALISE_DVD_PLUS)) {
      return Reply.refused(Sense.INVALID_FIELD);
    }
    if (disc.isBlank() || disc.isClosed()) {
      return Reply.refused(Sense.SEQUENCE_ERROR);
    }
    if (closesTrack) {
      if (track != Track.FLUSHED && track != Track.CLOSED) {
        return Reply.refused(Sense.SEQUENCE_ERROR);
      }
      track = Track.CLOSED;
    } else if (track == Track.CLOSED) {
      disc.closeSession();
    } else {
      return Reply.refused(Sense.INCOMPLETE_TRACK);
    }
    return Reply.GOOD;
  }

  private boolean isWritable() {
    return track != Track.CLOSED && track != Track.BROKEN;
  }

  private static int lengthField(Request request) {
    return request.cdb().getChar(7);
  }

  private static boolean transfers(Request request, Direction direction, int bytes) {
    return request.direction() == direction && request.data().capacity() == bytes;
  }

  private static Reply answer(Request request, int allowed, ByteBuffer reply) {
    if (!transfers(request, Direction.FROM_DEVICE, allowed)) {
      return Reply.refused(Sense.INVALID_FIELD);
    }
    request.data().put(0, reply, 0, Math.min(allowed, reply.capacity()));
    return Reply.GOOD;
  }

  @Override
  public void close() throws IOException {
    disc.close();
  }
}
