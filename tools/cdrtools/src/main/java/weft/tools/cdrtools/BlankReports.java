package weft.tools.cdrtools;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import weft.scsi.cd.Msf;
import weft.scsi.command.Device;
import weft.scsi.command.Medium;
import weft.scsi.command.Queries;

/** {@code -atip}: what its maker pressed into a blank. */
final class BlankReports {
  private static final List<String> CD_R_KINDS =
      List.of(
          "Normal Rewritable (CLV) media",
          "High speed Rewritable (CAV) media",
          "Medium Type A, low Beta category (A-)",
          "Medium Type A, high Beta category (A+)",
          "Medium Type B, low Beta category (B-)",
          "Medium Type B, high Beta category (B+)",
          "Medium Type C, low Beta category (C-)",
          "Medium Type C, high Beta category (C+)");
  private static final List<String> CD_RW_KINDS =
      List.of(
          "Normal Rewritable (CLV) media",
          "High speed Rewritable (CAV) media",
          "Ultra High speed Rewritable media",
          "Ultra High speed+ Rewritable media");
  private static final Map<Integer, String> BOOKS =
      Map.of(
          0,
          "DVD-ROM",
          1,
          "DVD-RAM",
          2,
          "DVD-R",
          3,
          "DVD-RW",
          9,
          "DVD+RW",
          10,
          "DVD+R",
          14,
          "DVD+R/DL");

  private final ToolOutput console;
  private final Queries queries;

  BlankReports(ToolOutput console, Device device) {
    this.console = console;
    queries = device.queries();
  }

  void print(Medium medium) throws IOException {
    switch (medium.family()) {
      case CD -> printAtip(queries.atip());
      case DVD -> printPhysicalFormat(queries.structure(medium, 0, 2048));
      case BD -> {
        ByteBuffer information = queries.structure(medium, 0, 4096);
        console.print(
            "disk type:       '%s'\nManufacturer:    '%s'\nMedia type:      '%s'\n",
            text(information, 8, 3), text(information, 100, 6), text(information, 106, 3));
      }
    }
  }

  private void printAtip(ByteBuffer atip) throws IOException {
    if (atip.capacity() < 15) {
      throw new IOException("this CD has no ATIP, as a pressed one has not");
    }
    boolean erasable = (atip.get(6) & 0x40) != 0;
    int kind = (atip.get(6) >> 3) & 7;
    console.print("ATIP info from disk:\n  Indicated writing power: %d\n", (atip.get(4) >> 4) & 7);
    if (erasable || (atip.get(4) & 7) != 0) {
      console.print("  Reference speed: %d\n", 2 * (atip.get(4) & 7));
    }
    console.print(
        "  Is %sunrestricted\n  Is %serasable\n",
        (atip.get(5) & 0x40) == 0 ? "not " : "", erasable ? "" : "not ");
    if (kind != 0) {
      console.print(
          "  Disk sub type: %s (%d)\n",
          erasable ? CD_RW_KINDS.get(Math.min(kind, 3)) : CD_R_KINDS.get(kind), kind);
    }
    Msf leadIn = Msf.at(atip, 8);
    Msf leadOut = Msf.at(atip, 12);
    console.print(
        "  ATIP start of lead in:  %d (%02d:%02d/%02d)\n",
        leadIn.address(), leadIn.minute(), leadIn.second(), leadIn.frame());
    console.print(
        "  ATIP start of lead out: %d (%02d:%02d/%02d)\n",
        leadOut.frames() - Msf.PAUSE, leadOut.minute(), leadOut.second(), leadOut.frame());
    // The last digit of the lead-in's frame tells the dye.
    console.print(
        "Disk type:    %s\n",
        erasable
            ? "Phase change"
            : leadIn.frame() % 10 < 5
                ? "Long strategy type (Cyanine, AZO or similar)"
                : "Short strategy type (Phthalocyanine or similar)");
  }

  private void printPhysicalFormat(ByteBuffer format) throws IOException {
    int book = (format.get(0) & 0xFF) >> 4;
    console.print(
        "book type:       %s, Version (%d.%d)\ndisc size:       %dmm\nnumber of layers:%d\ntrack path:      %s Track Path\nphys start:      %d (0x%X) \nphys end:        %d\nend layer 0:     %d\n",
        BOOKS.getOrDefault(book, "unknown"),
        book,
        format.get(0) & 0x0F,
        (format.get(1) & 0xF0) == 0 ? 120 : 80,
        ((format.get(2) >> 5) & 3) + 1,
        (format.get(2) & 0x10) == 0 ? "Parallel" : "Opposite",
        format.getInt(4),
        format.getInt(4),
        format.getInt(8),
        format.getInt(12));
  }

  private static String text(ByteBuffer bytes, int at, int length) {
    return ISO_8859_1.decode(bytes.slice(at, length)).toString().replaceAll("[^ -~]", "");
  }
}
