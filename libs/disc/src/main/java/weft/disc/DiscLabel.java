package weft.disc;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.files.Sha256;

/** WEFT-DISC.txt: when a disc was made, and the state of each project on it. */
public record DiscLabel(Instant made, List<Project> projects) {
  static final String PATH = "WEFT-DISC.txt";
  static final String VERSION = "1";
  static final int MAX_BYTES = 16 << 20;

  private static final Pattern FORMAT = Pattern.compile("weft-disc ([0-9]{1,9})\n");
  private static final Pattern PROJECT =
      Pattern.compile("project (.+) changeset ([0-9]{1,18}) digest ([0-9a-f]{64})", Pattern.DOTALL);

  /** A project at one changeset. */
  public record Project(String name, long changeset, String digest) {
    public Project {
      if (!Iso.isName(name) || name.chars().anyMatch(Character::isISOControl)) {
        throw new IllegalArgumentException("'" + name + "' cannot name a project on a disc");
      }
      if (changeset < 0 || !Sha256.isDigest(digest)) {
        throw new IllegalArgumentException(name + " needs a changeset number and its SHA-256");
      }
    }
  }

  public DiscLabel {
    made = made.truncatedTo(ChronoUnit.SECONDS);
    projects = List.copyOf(projects);
  }

  byte[] format() {
    StringBuilder text = new StringBuilder("weft-disc " + VERSION + "\nmade " + made + "\n");
    for (Project project : projects) {
      text.append("project ").append(project.name());
      text.append(" changeset ").append(project.changeset());
      text.append(" digest ").append(project.digest()).append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  /** The first line, which every version of the format keeps. */
  static Optional<String> versionOf(byte[] bytes) {
    Matcher line = FORMAT.matcher(new String(bytes, UTF_8));
    return line.lookingAt() ? Optional.of(line.group(1)) : Optional.empty();
  }

  static Optional<DiscLabel> parse(byte[] bytes) {
    List<String> lines = new String(bytes, UTF_8).lines().toList();
    if (versionOf(bytes).isEmpty() || lines.size() < 3 || !lines.get(1).startsWith("made ")) {
      return Optional.empty();
    }
    try {
      Instant made = Instant.parse(lines.get(1).substring("made ".length()));
      return Optional.of(
          new DiscLabel(made, lines.stream().skip(2).map(DiscLabel::parseProject).toList()));
    } catch (DateTimeParseException | IllegalArgumentException _) {
      return Optional.empty();
    }
  }

  private static Project parseProject(String text) {
    Matcher line = PROJECT.matcher(text);
    if (!line.matches()) {
      throw new IllegalArgumentException("not a project line");
    }
    return new Project(line.group(1), Long.parseLong(line.group(2)), line.group(3));
  }
}
