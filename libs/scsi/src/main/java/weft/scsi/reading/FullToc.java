package weft.scsi.reading;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import weft.scsi.cd.Msf;

/**
 * The entries of all of a CD's lead-ins, as READ TOC gives them and a clone's .toc file keeps them.
 */
public final class FullToc {
  private static final int HEADER = 4;
  private static final int ENTRY = 11;
  private static final int FIRST_TRACK = 0xA0;
  private static final int LEAD_OUT = 0xA2;
  private static final int LAST_TRACK = 99;

  private final byte[] bytes;

  /** Whatever follows the length that its header gives is left out. */
  public FullToc(ByteBuffer reply) {
    bytes =
        new byte[reply.capacity() < HEADER ? 0 : Math.min(reply.capacity(), reply.getChar(0) + 2)];
    reply.get(0, bytes);
  }

  public byte[] bytes() {
    return bytes.clone();
  }

  /** Of eleven bytes each. */
  public List<byte[]> entries() {
    return IntStream.range(0, (bytes.length - HEADER) / ENTRY)
        .mapToObj(n -> Arrays.copyOfRange(bytes, HEADER + n * ENTRY, HEADER + (n + 1) * ENTRY))
        .toList();
  }

  /** 0, 0x10 for CD-I or 0x20 for XA. */
  public int format() {
    return points(FIRST_TRACK, FIRST_TRACK).stream()
        .mapToInt(entry -> entry[9] & 0xFF)
        .findFirst()
        .orElse(0);
  }

  /** Where each session ends, by its number. */
  public NavigableMap<Integer, Long> leadOuts() {
    NavigableMap<Integer, Long> leadOuts = new TreeMap<>();
    points(LEAD_OUT, LEAD_OUT).forEach(entry -> leadOuts.put(entry[0] & 0xFF, address(entry)));
    return leadOuts;
  }

  /** In their order. {@code source} names the table in a message. */
  public List<DiscTrack> tracks(Object source) throws IOException {
    NavigableMap<Integer, byte[]> byNumber = new TreeMap<>();
    points(1, LAST_TRACK).forEach(entry -> byNumber.put((int) entry[3], entry));
    List<DiscTrack> tracks = new ArrayList<>();
    NavigableMap<Integer, Long> leadOuts = leadOuts();
    for (byte[] entry : byNumber.values()) {
      byte[] next = byNumber.get(entry[3] + 1);
      boolean endsSession = next == null || next[0] != entry[0];
      long end =
          next == null || endsSession ? leadOuts.getOrDefault(entry[0] & 0xFF, -1L) : address(next);
      if (address(entry) < (tracks.isEmpty() ? 0 : tracks.getLast().sectors().end())
          || end <= address(entry)) {
        throw new IOException(source + ": the table of contents is damaged at track " + entry[3]);
      }
      tracks.add(
          new DiscTrack(
              entry[3], entry[1] & 0x0F, new SectorRange(address(entry), end), endsSession));
    }
    return tracks;
  }

  private List<byte[]> points(int least, int most) {
    return entries().stream()
        .filter(
            entry ->
                (entry[1] & 0xF0) == 0x10
                    && (entry[3] & 0xFF) >= least
                    && (entry[3] & 0xFF) <= most)
        .toList();
  }

  /** Here minute 90 and later are on a long disc, not in the lead-in. */
  private static long address(byte[] entry) {
    return Msf.at(ByteBuffer.wrap(entry), 8).frames() - (long) Msf.PAUSE;
  }
}
