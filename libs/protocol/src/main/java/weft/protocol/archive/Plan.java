package weft.protocol.archive;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;
import weft.protocol.Problem;
import weft.protocol.Texts;

/**
 * When and how some projects are archived.
 *
 * @param projects if empty, all that no plan names
 * @param schedule a cron expression or {@code off}; null for the server's
 * @param timezone null for the server's
 * @param fullEvery every so many archives of a project, one is full; 1 makes no increments
 * @param medium such as {@code BD-R}; null for any
 * @param append add each archive to a disc as a session, and leave the disc open
 * @param parityDisc give an archive of several discs one more, which replaces any of them
 * @param remote also copy each archive to an agent's remote store
 * @param keepDays after which an archive is no longer retained, if a later one has its projects; 0
 *     for ever
 * @param checkDays between re-reads of a disc; 0 for none
 * @param overdueHours for which a change may be on no disc before that is an alarm
 * @param tags a pattern with {@code *}; each new tag that matches gets a permanent archive
 * @param recipients the age public keys to encrypt to. Where a plan is saved, null keeps those that
 *     it has, so that no older program turns encryption off
 * @param lockDays for which a remote copy in a bucket is under Object Lock; null is treated alike
 */
public record Plan(
    String name,
    List<ProjectName> projects,
    @Nullable String schedule,
    @Nullable String timezone,
    int fullEvery,
    @Nullable String medium,
    int copies,
    boolean append,
    boolean parityDisc,
    boolean remote,
    int keepDays,
    int checkDays,
    int overdueHours,
    @Nullable String tags,
    @Nullable List<String> recipients,
    @Nullable Integer lockDays) {
  /** It always exists. */
  public static final String DEFAULT = "default";

  public static final List<String> MEDIA =
      List.of(
          "CD-R",
          "CD-RW",
          "DVD-R",
          "DVD-RW",
          "DVD+R",
          "DVD-R DL",
          "DVD+R DL",
          "BD-R",
          "DVD+RW",
          "DVD-RAM",
          "BD-RE");
  private static final List<String> WITHOUT_SESSIONS = List.of("DVD+RW", "DVD-RAM", "BD-RE");
  private static final int MOST_RECIPIENTS = 20;
  private static final int MOST_DAYS = 36_500;

  public Plan {
    requireName(name);
    requireRange("count of archives for each full one", fullEvery, 1, 400);
    requireRange("count of copies", copies, 1, 9);
    requireRange("days to keep", keepDays, 0, MOST_DAYS);
    requireRange("days between re-reads", checkDays, 0, MOST_DAYS);
    requireRange("hours until overdue", overdueHours, 0, 24 * MOST_DAYS);
    requireRange("days under Object Lock", requireNonNullElse(lockDays, 0), 0, MOST_DAYS);
    if (recipients != null) {
      recipients = recipients.stream().map(Plan::recipient).distinct().sorted().toList();
      requireRange("count of public keys", recipients.size(), 0, MOST_RECIPIENTS);
    }
    projects =
        projects.stream().distinct().sorted(Comparator.comparing(ProjectName::value)).toList();
    for (String text : Stream.of(schedule, timezone, tags).filter(Objects::nonNull).toList()) {
      Texts.require("a plan's schedule, time zone or tag pattern", text, 200);
    }
    if (medium != null) {
      medium = mediumNamed(medium);
      if (append && WITHOUT_SESSIONS.contains(medium)) {
        throw Problem.Kind.INVALID.because(
            "a " + medium + " has no sessions, so a plan cannot append to it",
            "choose a write-once medium");
      }
    }
  }

  /** Full archives of all projects, on one disc of any kind, kept for ever. */
  public static Plan usual(String name) {
    return new Plan(
        name, List.of(), null, null, 1, null, 1, false, false, false, 0, 180, 26, null, List.of(),
        0);
  }

  public List<String> encryptsTo() {
    return requireNonNullElse(recipients, List.of());
  }

  public boolean encrypts() {
    return !encryptsTo().isEmpty();
  }

  /** For a remote copy that is written then. Null if it is not locked. */
  public @Nullable Instant lockedUntil(Instant written) {
    return lockDays == null || lockDays == 0
        ? null
        : written.truncatedTo(ChronoUnit.SECONDS).plus(Duration.ofDays(lockDays));
  }

  /** With the old plan's safeguards where this one says nothing of them. */
  public Plan after(Plan old) {
    return new Plan(
        name,
        projects,
        schedule,
        timezone,
        fullEvery,
        medium,
        copies,
        append,
        parityDisc,
        remote,
        keepDays,
        checkDays,
        overdueHours,
        tags,
        requireNonNullElse(recipients, old.encryptsTo()),
        lockDays == null ? old.lockDays : lockDays);
  }

  /** No message repeats what may be a private key. */
  private static String recipient(String text) {
    String key = text.strip().toLowerCase(Locale.ROOT);
    if (!key.matches("age1[02-9ac-hj-np-z]{58}")) {
      throw Problem.Kind.INVALID.because(
          key.contains("age-secret-key")
              ? "that is a private key, which the server must not have"
              : "a recipient is an age public key: age1 and 58 more letters and digits",
          "age-keygen -y FILE prints the public key; SSH keys, plugins and passphrases are not supported");
    }
    return key;
  }

  public Plan withProjects(List<ProjectName> named) {
    return new Plan(
        name,
        named,
        schedule,
        timezone,
        fullEvery,
        medium,
        copies,
        append,
        parityDisc,
        remote,
        keepDays,
        checkDays,
        overdueHours,
        tags,
        recipients,
        lockDays);
  }

  public Plan withSchedule(@Nullable String times, @Nullable String zone) {
    return new Plan(
        name,
        projects,
        times,
        zone,
        fullEvery,
        medium,
        copies,
        append,
        parityDisc,
        remote,
        keepDays,
        checkDays,
        overdueHours,
        tags,
        recipients,
        lockDays);
  }

  public Plan withRemote() {
    return new Plan(
        name,
        projects,
        schedule,
        timezone,
        fullEvery,
        medium,
        copies,
        append,
        parityDisc,
        true,
        keepDays,
        checkDays,
        overdueHours,
        tags,
        recipients,
        lockDays);
  }

  /** Those that name the project; or else those that name none, the default one first. */
  public static List<Plan> covering(ProjectName project, Collection<Plan> plans) {
    List<Plan> naming = plans.stream().filter(plan -> plan.projects.contains(project)).toList();
    return naming.isEmpty()
        ? plans.stream()
            .filter(plan -> plan.projects.isEmpty())
            .sorted(Comparator.comparing(plan -> !plan.name.equals(DEFAULT)))
            .toList()
        : naming;
  }

  public static void requireName(String name) {
    if (!name.matches("[a-z0-9][a-z0-9_-]{0,39}")) {
      throw Problem.Kind.INVALID.because(
          "'" + name + "' cannot be a plan's name",
          "use up to 40 small letters, digits, dashes and underscores");
    }
  }

  private static String mediumNamed(String name) {
    String spelt = name.strip().replaceFirst("(?i)[ /_-]?dl$", " DL");
    return MEDIA.stream()
        .filter(spelt::equalsIgnoreCase)
        .findFirst()
        .orElseThrow(
            () ->
                Problem.Kind.INVALID.because(
                    "'" + name + "' is not a medium", "use " + String.join(", ", MEDIA)));
  }

  private static void requireRange(String field, int value, int least, int most) {
    if (value < least || value > most) {
      throw Problem.Kind.INVALID.because(
          "a plan's " + field + " must be from " + least + " to " + most + ", not " + value);
    }
  }
}
