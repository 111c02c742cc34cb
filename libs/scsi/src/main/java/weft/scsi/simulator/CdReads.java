package weft.scsi.simulator;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;
import weft.scsi.cd.Msf;
import weft.scsi.cd.Sector;
import weft.scsi.cd.SubChannel;
import weft.scsi.command.Sense;

/** READ CD, READ HEADER and READ SUB-CHANNEL. */
final class CdReads {
  private static final int RAW_SUB_CHANNEL = 1;
  private static final int Q_SUB_CHANNEL = 2;
  private static final int R_TO_W = 4;
  private static final int NO_AUDIO_STATUS = 0x15;

  private final Reader reader;
  private int position;

  CdReads(Reader reader) {
    this.reader = reader;
  }

  void seek(int address) throws Refusal {
    Refusal.unless(address >= -Msf.PAUSE && address <= reader.end(), Sense.ADDRESS_OUT_OF_RANGE);
    position = address;
  }

  void read(Exchange command, int first, int count) throws IOException {
    requireCd();
    int expected = command.byteAt(1) >> 2 & 7;
    int errors = command.byteAt(9) >> 1 & 3;
    int sub = command.byteAt(10) & 7;
    Refusal.unless(
        count >= 0 && expected <= 5 && errors != 3 && (sub <= Q_SUB_CHANNEL || sub == R_TO_W),
        Sense.INVALID_FIELD);
    Refusal.unless(
        first >= -Msf.PAUSE && (long) first + count <= reader.end(), Sense.ADDRESS_OUT_OF_RANGE);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (int address = first;
        address < first + count && out.size() <= command.request().data().capacity();
        address++) {
      RecordedTrack track = reader.readableTrack(address);
      byte[] slot = reader.whole(track, address);
      SectorForm form = SectorForm.of(slot, track.kind);
      Refusal.unless(expected == 0 || expected == form.code, Sense.ILLEGAL_MODE);
      byte[] pointers = reader.spoil(address, slot);
      putMain(out, command, form, slot);
      if (errors != 0) {
        out.writeBytes(pointers);
      }
      if (errors == 2) {
        out.write(IntStream.range(0, pointers.length).reduce(0, (any, n) -> any | pointers[n]));
        out.write(0);
      }
      if (sub != 0) {
        reader.addPositionChannels(track, address, slot);
        putSubChannel(out, sub, slot);
      }
      position = address;
    }
    System.arraycopy(out.toByteArray(), 0, command.room(out.size()), 0, out.size());
  }

  /** Sync, header, subheader, user data and codes, as far as the command asks for each. */
  private static void putMain(
      ByteArrayOutputStream out, Exchange command, SectorForm form, byte[] slot) {
    if (form == SectorForm.AUDIO) {
      out.write(slot, 0, command.has(9, 0xF8) ? Sector.BYTES : 0);
      return;
    }
    int[] bounds = {
      0, 12, Sector.BODY, form.userStart, form.userStart + form.userBytes, Sector.BYTES
    };
    int[] bits = {0x80, 0x20, 0x40, 0x10, 0x08};
    for (int part = 0; part < bits.length; part++) {
      out.write(
          slot, bounds[part], command.has(9, bits[part]) ? bounds[part + 1] - bounds[part] : 0);
    }
  }

  private static void putSubChannel(ByteArrayOutputStream out, int selection, byte[] slot) {
    if (selection == Q_SUB_CHANNEL) {
      out.writeBytes(Arrays.copyOf(SubChannel.q(slot, Sector.BYTES), 15));
      out.write(slot[Sector.BYTES] & 0x80);
      return;
    }
    for (int n = 0; n < SubChannel.BYTES; n++) {
      out.write(slot[Sector.BYTES + n] & (selection == RAW_SUB_CHANNEL ? 0xFF : 0x3F));
    }
  }

  void header(Exchange command) throws IOException {
    requireCd();
    int address = command.intAt(2);
    RecordedTrack track = reader.readableTrack(address);
    Refusal.unless(track.kind != RecordedTrack.Kind.AUDIO, Sense.ILLEGAL_MODE);
    ByteBuffer reply = ByteBuffer.allocate(8).put(0, reader.whole(track, address)[Sector.BODY - 1]);
    Exchange.putAddress(reply, 4, address, command.has(1, 2));
    command.answer(reply);
  }

  void subChannel(Exchange command) throws Refusal {
    requireCd();
    DiscState contents = reader.disc().contents();
    int format = command.byteAt(3);
    ByteBuffer reply =
        !command.has(2, 0x40)
            ? ByteBuffer.allocate(4)
            : switch (format) {
              case 1 -> position(contents, command.has(1, 2));
              case 2 -> code(format, contents.catalogue);
              case 3 -> {
                RecordedTrack track =
                    contents.tracks.stream()
                        .filter(each -> each.number == command.byteAt(6))
                        .findFirst()
                        .orElseThrow(() -> new Refusal(Sense.INVALID_FIELD));
                yield Exchange.put(code(format, track.isrc), 5, 0x30 | track.control, track.number);
              }
              default -> throw new Refusal(Sense.INVALID_FIELD);
            };
    command.answer(Exchange.put(reply, 1, NO_AUDIO_STATUS, 0, reply.capacity() - 4));
  }

  private ByteBuffer position(DiscState contents, boolean asTime) {
    RecordedTrack track = contents.trackAt(position).orElseGet(contents::nextTrack);
    ByteBuffer reply =
        Exchange.put(
            ByteBuffer.allocate(16),
            4,
            1,
            0x10 | track.control,
            track.number,
            track.indexAt(position));
    Exchange.putAddress(reply, 8, position, asTime);
    return asTime
        ? Exchange.put(reply, 13, Msf.ofFrames(Math.abs(position - track.start)))
        : reply.putInt(12, position - track.start);
  }

  private static ByteBuffer code(int format, String code) {
    return Exchange.put(ByteBuffer.allocate(24), 4, format, 0, 0, 0, code.isEmpty() ? 0 : 0x80)
        .put(9, code.getBytes(US_ASCII));
  }

  private void requireCd() throws Refusal {
    Refusal.unless(reader.disc().contents().isCd(), Refusal.INCOMPATIBLE_MEDIUM);
  }
}
