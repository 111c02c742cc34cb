package weft.disc;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.disc.iso.Iso;
import weft.files.Sha256;

/**
 * What all volumes of one archive have in common.
 *
 * @param tag the tag that it is the permanent archive of
 * @param projects with the team's part, if it has one
 * @param origin null in version 1
 */
public record ArchiveHeading(
    UUID id,
    Instant made,
    String plan,
    @Nullable String tag,
    List<Project> projects,
    @Nullable Origin origin) {
  public ArchiveHeading(
      UUID id, Instant made, String plan, @Nullable String tag, List<Project> projects) {
    this(id, made, plan, tag, projects, null);
  }

  /**
   * Where an archive stands among the others.
   *
   * @param number counts the archives of its plan
   * @param next when its plan was to run next, if it had a schedule
   */
  public record Origin(UUID server, long number, @Nullable Instant next) {}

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

  public ArchiveHeading {
    if (projects.isEmpty() || (plan + tag).chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "an archive needs a project, and a plan and tag of one line");
    }
    made = made.truncatedTo(ChronoUnit.MILLIS);
    projects = projects.stream().sorted(Comparator.comparing(Project::name)).toList();
  }

  /** Data volumes count from 1. */
  String volume(int number) {
    return prefix() + number;
  }

  String parityVolume() {
    return prefix() + "P";
  }

  boolean owns(String volume) {
    return volume.startsWith(prefix());
  }

  public Optional<Project> project(String name) {
    return projects.stream().filter(project -> project.name.equals(name)).findFirst();
  }

  private String prefix() {
    return LocalDate.ofInstant(made, ZoneOffset.UTC) + "-" + id.toString().substring(0, 8) + "-";
  }
}
