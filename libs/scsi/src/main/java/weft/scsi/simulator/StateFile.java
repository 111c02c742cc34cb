package weft.scsi.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.files.Durable;
import weft.files.SavedText;
import weft.scsi.command.Medium;

/** The text of FILE.state: a line for the version, one for the disc, and one for each track. */
final class StateFile {
  private static final String FORMAT = "weft-simulated-disc ";
  private static final String VERSION = "1";
  private static final int MAX_BYTES = 16 << 20;

  private StateFile() {}

  static DiscState read(Path file) throws IOException {
    if (Files.size(file) > MAX_BYTES) {
      throw damaged(file, "it is larger than 16 MiB");
    }
    String text = SavedText.decode(Files.readAllBytes(file)).strip();
    String first = text.lines().findFirst().orElse("").strip();
    if (!first.startsWith(FORMAT)) {
      throw damaged(file, "expected a line '" + FORMAT + VERSION + "'");
    }
    if (!first.equals(FORMAT + VERSION)) {
      throw new IOException(
          "%s has format version %s, and this Weft reads version %s; use a newer Weft"
              .formatted(file, first.substring(FORMAT.length()), VERSION));
    }
    try {
      return parse(text);
    } catch (IllegalArgumentException e) {
      throw damaged(file, String.valueOf(e.getMessage()));
    }
  }

  static void write(Path file, DiscState contents) throws IOException {
    Durable.replace(file, "rw-r--r--", out -> out.write(text(contents).getBytes(UTF_8)));
  }

  static DiscState copy(DiscState contents) {
    return parse(text(contents));
  }

  private static IOException damaged(Path file, String cause) {
    return new IOException(
        "%s is damaged (%s); remove it to read the disc as a plain image".formatted(file, cause));
  }

  private static String text(DiscState disc) {
    StringBuilder text = new StringBuilder(FORMAT + VERSION + "\n");
    text.append(
        line(
            "disc",
            "medium",
            disc.medium.title().replace(' ', '-'),
            "capacity",
            disc.capacity,
            "sessions",
            disc.sessions,
            "tracks",
            disc.tracks.size(),
            "closed",
            disc.closed ? 1 : 0,
            "format",
            disc.format,
            "formatted",
            disc.formattedSectors,
            "at-once-only",
            disc.atOnceOnly ? 1 : 0,
            "layer-break",
            disc.layerBreak,
            "type",
            disc.type,
            "catalogue",
            disc.catalogue,
            "text",
            disc.text,
            "bad-sectors",
            list(disc.badSectors)));
    for (RecordedTrack track : disc.tracks) {
      text.append(
          line(
              "track",
              "number",
              track.number,
              "session",
              track.session,
              "kind",
              track.kind,
              "method",
              track.method,
              "state",
              track.state,
              "control",
              track.control,
              "pause",
              track.pause,
              "start",
              track.start,
              "end",
              track.end,
              "tail",
              track.tail,
              "reserved",
              track.reserved,
              "packet",
              track.packet,
              "subheader",
              track.subheader,
              "isrc",
              track.isrc,
              "indices",
              list(track.indices),
              "links",
              list(track.links)));
    }
    return text.toString();
  }

  /** Leaves out what is zero or empty. */
  private static String line(String subject, Object... namesAndValues) {
    StringBuilder line = new StringBuilder(subject);
    for (int n = 0; n < namesAndValues.length; n += 2) {
      Object value = namesAndValues[n + 1];
      if (!value.equals(0) && !value.equals("")) {
        line.append(' ').append(namesAndValues[n]).append('=').append(value);
      }
    }
    return line.append('\n').toString();
  }

  private static String list(Collection<Integer> numbers) {
    return numbers.stream().map(String::valueOf).collect(Collectors.joining(","));
  }

  private static DiscState parse(String text) {
    List<String> lines = text.lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
    Fields fields = new Fields("disc", lines.size() < 2 ? "" : lines.get(1));
    DiscState disc =
        new DiscState(
            Medium.named(fields.text("medium", ".+"))
                .orElseThrow(() -> new IllegalArgumentException("unknown medium")));
    disc.capacity = fields.number("capacity");
    disc.sessions = fields.number("sessions");
    disc.closed = fields.number("closed") != 0;
    disc.format = DiscState.Format.valueOf(fields.text("format", ".+"));
    disc.formattedSectors = fields.number("formatted");
    disc.atOnceOnly = fields.number("at-once-only") != 0;
    disc.layerBreak = fields.number("layer-break");
    disc.type = fields.number("type");
    disc.catalogue = fields.text("catalogue", "([0-9]{13})?");
    disc.text = HexFormat.of().formatHex(HexFormat.of().parseHex(fields.text("text", ".*")));
    disc.badSectors.addAll(fields.numbers("bad-sectors"));
    lines.stream().skip(2).map(line -> track(new Fields("track", line))).forEach(disc.tracks::add);
    if (disc.tracks.size() != fields.number("tracks")
        || disc.sessions < 0
        || (disc.closed && disc.sessions == 0)
        || IntStream.rangeClosed(1, disc.sessions)
            .anyMatch(session -> disc.tracksOf(session).isEmpty())) {
      throw new IllegalArgumentException("a track is missing");
    }
    return disc;
  }

  private static RecordedTrack track(Fields fields) {
    RecordedTrack track =
        new RecordedTrack(
            fields.number("number"), fields.number("session"), fields.number("start"));
    track.kind = RecordedTrack.Kind.valueOf(fields.text("kind", ".+"));
    track.method = RecordedTrack.Method.valueOf(fields.text("method", ".+"));
    track.state = RecordedTrack.State.valueOf(fields.text("state", ".+"));
    track.control = fields.number("control");
    track.pause = fields.number("pause");
    track.end = fields.number("end");
    track.tail = fields.number("tail");
    track.reserved = fields.number("reserved");
    track.packet = fields.number("packet");
    track.subheader = fields.number("subheader");
    track.isrc = fields.text("isrc", "(" + RecordedCodes.ISRC + ")?");
    track.indices.addAll(fields.numbers("indices"));
    track.links.addAll(fields.numbers("links"));
    return track;
  }

  /** The NAME=VALUE words of one line. */
  private static final class Fields {
    private final Map<String, String> values = new HashMap<>();

    Fields(String subject, String line) {
      if (!line.startsWith(subject + " ")) {
        throw new IllegalArgumentException("expected a line '" + subject + "'");
      }
      Pattern.compile("([a-z-]+)=(\\S*)")
          .matcher(line)
          .results()
          .forEach(word -> values.put(word.group(1), word.group(2)));
    }

    String text(String name, String pattern) {
      String value = values.getOrDefault(name, "");
      if (!value.matches(pattern)) {
        throw new IllegalArgumentException(name + " cannot be '" + value + "'");
      }
      return value;
    }

    int number(String name) {
      return values.containsKey(name) ? Integer.parseInt(text(name, "-?[0-9]+")) : 0;
    }

    List<Integer> numbers(String name) {
      return values.containsKey(name)
          ? Stream.of(text(name, "[0-9,]+").split(",", -1)).map(Integer::valueOf).toList()
          : List.of();
    }
  }
}
