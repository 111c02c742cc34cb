package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * WEFT-DISC.txt: which volume of which archive an image is.
 *
 * @param dataVolumes how many the archive has, without its parity volume
 * @param manifest the SHA-256 of MANIFEST.txt; null in version 1
 */
public record DiscLabel(
    ArchiveHeading heading,
    String volume,
    int dataVolumes,
    boolean parityVolume,
    @Nullable String manifest) {
  static final String PATH = "WEFT-DISC.txt";
  static final String VERSION = "2";

  static final Set<String> READABLE_VERSIONS = Set.of("1", VERSION);

  static final int MAX_BYTES = 16 << 20;

  private static final Pattern FORMAT = Pattern.compile("weft-disc ([0-9]{1,9})\n");
  private static final Pattern COVER =
      Pattern.compile(
          FORMAT.pattern()
              + "volume (?<volume>.+)\nset (?<set>[0-9]{1,4})(?<parity> and parity)?\narchive (?<id>.+)\nmade (?<made>.+)\n"
              + "(?:server (?<server>.+)\nnumber (?<number>[0-9]{1,18})\n(?:next (?<next>.+)\n)?)?",
          Pattern.UNIX_LINES);
  private static final Pattern HEAD =
      Pattern.compile(
          COVER.pattern()
              + "plan (?<plan>.+)\n(?:tag (?<tag>.+)\n)?(?:manifest (?<manifest>[0-9a-f]{64})\n)?",
          Pattern.UNIX_LINES);
  private static final Pattern PROJECT =
      Pattern.compile("project (.+) changeset ([0-9]{1,18}) digest ([0-9a-f]{64})", Pattern.DOTALL);

  /** The names of all its archive's volumes. The parity volume is last. */
  public List<String> set() {
    return Stream.concat(
            IntStream.rangeClosed(1, dataVolumes).mapToObj(heading::volume),
            parityVolume ? Stream.of(heading.parityVolume()) : Stream.empty())
        .toList();
  }

  /** All that an encrypted volume shows in the clear. */
  byte[] formatCover() {
    return (String.join("\n", cover()) + "\n" + DiscCover.ENCRYPTED).getBytes(UTF_8);
  }

  private List<String> cover() {
    List<String> lines =
        new ArrayList<>(
            List.of(
                "weft-disc " + VERSION,
                "volume " + volume,
                "set " + dataVolumes + (parityVolume ? " and parity" : ""),
                "archive " + heading.id(),
                "made " + heading.made()));
    ArchiveHeading.Origin origin = heading.origin();
    if (origin != null) {
      lines.addAll(List.of("server " + origin.server(), "number " + origin.number()));
      if (origin.next() != null) {
        lines.add("next " + origin.next());
      }
    }
    return lines;
  }

  byte[] format() {
    List<String> lines = cover();
    lines.add("plan " + heading.plan());
    if (heading.tag() != null) {
      lines.add("tag " + heading.tag());
    }
    lines.add("manifest " + manifest);
    for (ArchiveHeading.Project project : heading.projects()) {
      lines.add(
          "project "
              + project.name()
              + " changeset "
              + project.changeset()
              + " digest "
              + project.digest());
    }
    return (String.join("\n", lines) + "\n").getBytes(UTF_8);
  }

  /** The first line, which every version of the format keeps. */
  static Optional<String> versionOf(byte[] bytes) {
    Matcher line = FORMAT.matcher(new String(bytes, UTF_8));
    return line.lookingAt() ? Optional.of(line.group(1)) : Optional.empty();
  }

  static Optional<DiscLabel> parse(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    Matcher head = HEAD.matcher(text);
    if (!head.lookingAt()) {
      return Optional.empty();
    }
    try {
      ArchiveHeading heading =
          new ArchiveHeading(
              UUID.fromString(head.group("id")),
              Instant.parse(head.group("made")),
              head.group("plan"),
              head.group("tag"),
              text.substring(head.end()).lines().map(DiscLabel::parseProject).toList(),
              originIn(head));
      return Optional.of(
              new DiscLabel(
                  heading,
                  head.group("volume"),
                  Integer.parseInt(head.group("set")),
                  head.group("parity") != null,
                  head.group("manifest")))
          .filter(label -> label.set().contains(label.volume));
    } catch (DateTimeParseException | IllegalArgumentException _) {
      return Optional.empty();
    }
  }

  static Optional<DiscCover> coverOf(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    Matcher cover = COVER.matcher(text);
    try {
      return cover.lookingAt()
          ? Optional.of(
              new DiscCover(
                  cover.group("volume"),
                  Instant.parse(cover.group("made")),
                  originIn(cover),
                  text.startsWith(DiscCover.ENCRYPTED, cover.end())))
          : Optional.empty();
    } catch (DateTimeParseException | IllegalArgumentException _) {
      return Optional.empty();
    }
  }

  private static ArchiveHeading.@Nullable Origin originIn(Matcher cover) {
    return cover.group("server") == null
        ? null
        : new ArchiveHeading.Origin(
            UUID.fromString(cover.group("server")),
            Long.parseLong(cover.group("number")),
            cover.group("next") == null ? null : Instant.parse(cover.group("next")));
  }

  private static ArchiveHeading.Project parseProject(String text) {
    Matcher line = PROJECT.matcher(text);
    if (!line.matches()) {
      throw new IllegalArgumentException("not a project line");
    }
    return new ArchiveHeading.Project(line.group(1), Long.parseLong(line.group(2)), line.group(3));
  }
}
