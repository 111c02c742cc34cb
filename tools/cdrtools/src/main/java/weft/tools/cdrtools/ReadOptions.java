package weft.tools.cdrtools;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.scsi.command.Device;
import weft.scsi.reading.Form;
import weft.scsi.reading.SectorRange;

/** What a command line of readcd asks for. Options that contradict each other are refused. */
final class ReadOptions {
  static final String FLAGS =
      "w c2scan fulltoc clone noerror nocorr notrunc overhead factor edc-corr quiet q cxscan pi8scan pifscan plot";
  static final String VALUED = "f sectors speed retries meshpoints map";
  private static final String WORK = "f sectors w c2scan fulltoc clone overhead meshpoints map";
  private static final String READING =
      "noerror nocorr notrunc edc-corr retries meshpoints map c2scan";

  private static final int RETRIES = 128;

  /** For a clone or a scan, which expect bad sectors. */
  private static final int FEW_RETRIES = 10;

  final List<Argument> arguments;
  final Optional<SectorRange> sectors;
  final OptionalInt speed;
  final OptionalInt meshPoints;
  final int retries;
  final Form form;
  final int transferBytes;

  ReadOptions(List<Argument> arguments, int transferBytes) throws IOException {
    this.arguments = arguments;
    this.transferBytes = transferBytes;
    requireSense();
    Optional<String> range = value("sectors");
    sectors = range.isPresent() ? Optional.of(range(range.get())) : Optional.empty();
    speed = number("speed", 0, 1000);
    meshPoints = number("meshpoints", 1, 1_000_000);
    form =
        has("clone")
            ? Form.CLONE
            : has("c2scan") ? Form.C2 : has("edc-corr") ? Form.CORRECTED : Form.DATA;
    retries =
        number("retries", 0, 1_000_000)
            .orElse(has("clone") || has("c2scan") ? FEW_RETRIES : RETRIES);
  }

  /** Whether any of these, with spaces between them, was given. */
  boolean has(String names) {
    return Argument.count(arguments, names.split(" ", -1)) > 0;
  }

  Optional<String> value(String name) {
    return Argument.last(arguments, name).map(Argument::value);
  }

  /** If not, the menu asks. */
  boolean namesWork() {
    return has(WORK);
  }

  boolean usesStandardStream() {
    return value("f").equals(Optional.of("-"));
  }

  boolean keepsGoing() {
    return has("noerror clone c2scan map");
  }

  int sectorsPerTransfer(Device device) {
    return Math.max(1, Math.min(transferBytes, device.largestTransfer()) / form.transferred());
  }

  /** The part of {@code sectors=} that a disc of that size has. */
  Optional<SectorRange> sectorsUpTo(long end) throws IOException {
    if (sectors.filter(asked -> asked.first() >= end && !asked.isEmpty()).isPresent()) {
      throw new IOException(
          "sectors="
              + sectors.orElseThrow()
              + " starts past the disc's end; it has sectors=0-"
              + end);
    }
    return sectors.map(
        asked -> new SectorRange(Math.min(asked.first(), end), Math.min(asked.end(), end)));
  }

  private void requireSense() throws IOException {
    Optional<Argument> vendors = Argument.last(arguments, "cxscan", "pi8scan", "pifscan", "plot");
    if (vendors.isPresent()) {
      throw new IOException(
          spelt(vendors.get())
              + " is refused: it needs one maker's own commands, which Weft cannot test; -c2scan checks a CD on any drive");
    }
    Optional<Argument> stray = Argument.last(arguments, "");
    if (stray.isPresent()) {
      throw new IOException("'" + stray.get().value() + "' is no option; a file is named with f=");
    }
    exclude("w", READING + " clone fulltoc");
    exclude("overhead", READING + " clone fulltoc w f sectors");
    exclude("clone", "c2scan edc-corr");
    exclude("c2scan", "edc-corr");
    exclude("map", "nocorr c2scan meshpoints");
    if (!has("clone")) {
      exclude("fulltoc", READING + " sectors");
    }
    if (has("factor") && !has("meshpoints")) {
      throw new IOException("-factor needs meshpoints=");
    }
    if (usesStandardStream() && has("map meshpoints c2scan")) {
      throw new IOException("f=- cannot go with map=, meshpoints= or -c2scan; name a file");
    }
    if (has("map") && !has("f")) {
      throw new IOException("map= needs the image's name in f=");
    }
  }

  private void exclude(String name, String others) throws IOException {
    Optional<Argument> one = Argument.last(arguments, name);
    Optional<Argument> other = Argument.last(arguments, others.split(" ", -1));
    if (one.isPresent() && other.isPresent()) {
      throw new IOException(
          spelt(one.get()) + " cannot go with " + spelt(other.get()) + "; leave one out");
    }
  }

  private static String spelt(Argument option) {
    return option.value().isEmpty() ? "-" + option.name() : option.name() + "=";
  }

  private OptionalInt number(String name, int least, int most) throws IOException {
    Optional<Argument> given = Argument.last(arguments, name);
    return given.isPresent()
        ? OptionalInt.of(given.get().number(least, most))
        : OptionalInt.empty();
  }

  private static SectorRange range(String text) throws IOException {
    Matcher ends = Pattern.compile("(\\d{1,12})-(\\d{1,12})").matcher(text);
    if (!ends.matches() || Long.parseLong(ends.group(1)) > Long.parseLong(ends.group(2))) {
      throw new IOException(
          "sectors="
              + text
              + " is not a range; write the first sector and the one after the last, as in sectors=150-10000");
    }
    return new SectorRange(Long.parseLong(ends.group(1)), Long.parseLong(ends.group(2)));
  }
}
