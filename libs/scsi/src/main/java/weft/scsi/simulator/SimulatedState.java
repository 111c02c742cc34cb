package weft.scsi.simulator;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import weft.files.Durable;
import weft.scsi.command.Medium;

/** The content of FILE.state. {@code sectors} is the track's length once the disc is closed. */
record SimulatedState(Medium medium, boolean closed, long sectors, Set<Long> badSectors) {
  private static final String FORMAT = "weft-simulated-disc ";
  private static final String VERSION = "1";
  private static final int MAX_BYTES = 1 << 20;

  static SimulatedState read(Path file) throws IOException {
    List<String> lines;
    try (InputStream in = Files.newInputStream(file)) {
      String text = new String(in.readNBytes(MAX_BYTES), ISO_8859_1);
      lines = text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    }
    try {
      String version = field(lines, 0, FORMAT);
      if (!version.equals(VERSION)) {
        throw new IOException(
            "%s has format version %s, and this Weft reads version %s; use a newer Weft"
                .formatted(file, version, VERSION));
      }
      Medium medium =
          Medium.named(field(lines, 1, "medium "))
              .orElseThrow(() -> new IllegalArgumentException("unknown " + lines.get(1)));
      boolean closed =
          switch (field(lines, 2, "session ")) {
            case "open" -> false;
            case "closed" -> true;
            default -> throw new IllegalArgumentException("unknown " + lines.get(2));
          };
      long sectors = Integer.parseUnsignedInt(field(lines, 3, "track-sectors "));
      Set<Long> badSectors = new TreeSet<>();
      for (int i = 4; i < lines.size(); i++) {
        badSectors.add(Long.parseLong(field(lines, i, "bad-sector ")));
      }
      return new SimulatedState(medium, closed, sectors, badSectors);
    } catch (IllegalArgumentException e) {
      throw new IOException(
          "%s is damaged (%s); remove it to read the disc as a plain image"
              .formatted(file, e.getMessage()),
          e);
    }
  }

  private static String field(List<String> lines, int index, String prefix) {
    if (index >= lines.size() || !lines.get(index).startsWith(prefix)) {
      throw new IllegalArgumentException("expected a line '" + prefix.strip() + "'");
    }
    return lines.get(index).substring(prefix.length());
  }

  void write(Path file) throws IOException {
    StringBuilder text = new StringBuilder(FORMAT + VERSION + "\n");
    text.append("medium ").append(medium.title()).append('\n');
    text.append("session ").append(closed ? "closed" : "open").append('\n');
    text.append("track-sectors ").append(sectors).append('\n');
    badSectors.forEach(sector -> text.append("bad-sector ").append(sector).append('\n'));
    Durable.replace(file, "rw-r--r--", out -> out.write(text.toString().getBytes(ISO_8859_1)));
  }
}
