package weft.tools.cdrtools;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import weft.scsi.command.Opcode;

/**
 * What a program told the simulator, from its {@code trace=} file.
 *
 * @param parameters in hex, each page of write parameters that was used for a write
 * @param cueSheet in hex, an entry each
 */
record Sent(
    List<String> parameters, List<String> cueSheet, NavigableMap<Integer, ByteBuffer> sectors) {
  static Sent read(Path trace) throws IOException {
    Sent sent = new Sent(new ArrayList<>(), new ArrayList<>(), new TreeMap<>());
    String page = "";
    for (ByteBuffer in = ByteBuffer.wrap(Files.readAllBytes(trace)); in.hasRemaining(); ) {
      ByteBuffer cdb = field(in);
      ByteBuffer data = field(in);
      if (in.get() != 0) {
        continue;
      }
      switch (Opcode.of(cdb.get(0) & 0xFF).orElse(Opcode.INQUIRY)) {
        case MODE_SELECT ->
            page = data.get(8) == 5 ? hex(data.slice(8, data.capacity() - 8)) : page;
        case SEND_CUE_SHEET ->
            IntStream.range(0, data.capacity() / 8)
                .forEach(n -> sent.cueSheet.add(hex(data.slice(8 * n, 8))));
        case WRITE -> {
          if (sent.parameters.isEmpty() || !sent.parameters.getLast().equals(page)) {
            sent.parameters.add(page);
          }
          int size = data.capacity() / cdb.getChar(7);
          IntStream.range(0, cdb.getChar(7))
              .forEach(n -> sent.sectors.put(cdb.getInt(2) + n, data.slice(n * size, size)));
        }
        default -> {}
      }
    }
    return sent;
  }

  static String hex(ByteBuffer bytes) {
    return HexFormat.of().formatHex(array(bytes));
  }

  static byte[] array(ByteBuffer bytes) {
    byte[] array = new byte[bytes.capacity()];
    bytes.get(0, array);
    return array;
  }

  private static ByteBuffer field(ByteBuffer in) {
    int length = in.getInt();
    ByteBuffer field = in.slice(in.position(), length);
    in.position(in.position() + length);
    return field;
  }
}
