package weft.cli.options;

import java.time.Clock;
import java.time.ZoneId;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import weft.cli.context.Quick;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.protocol.history.Dates;
import weft.protocol.history.TypedPoints;

/** The options that name a branch, a tag, a changeset or a date. */
@Quick
public final class PointOptions {

  @Option(
      names = "--at",
      paramLabel = "WHERE",
      description =
          "A branch, a tag, a changeset's number, an imported commit id or revision, a date, or BRANCH@ one of the last three.")
  @Nullable String where;

  @Option(
      names = "--branch",
      paramLabel = "NAME",
      description = "As --at; it may go with --changeset or --date.")
  @Nullable String branch;

  @Option(names = "--tag", paramLabel = "NAME", description = "As --at.")
  @Nullable String tag;

  @Option(names = "--changeset", paramLabel = "NUMBER", description = "As --at.")
  @Nullable Long changeset;

  @Option(
      names = "--date",
      paramLabel = "DATE",
      description = "As --at. It is in this machine's zone unless it names one.")
  @Nullable String date;

  /**
   * As the API takes it; null if no option was given. A date is on {@code current} unless a branch
   * is named.
   */
  public @Nullable String at(RefName current) {
    if (Stream.of(where, tag, changeset, date).filter(Objects::nonNull).count() > 1
        || (branch != null && (where != null || tag != null))) {
      throw Problem.Kind.INVALID.because(
          "--at, --branch, --tag, --changeset and --date each say where to look",
          "give one of them, or --branch with --changeset or --date");
    }
    if (date != null) {
      return (branch == null ? current : branch)
          + "@"
          + Dates.parse(date, Clock.system(ZoneId.systemDefault())).last();
    }
    if (changeset != null) {
      return (branch == null ? "" : branch + "@") + changeset;
    }
    return where != null ? end(where, current) : tag == null ? branch : tag;
  }

  /** For a command that has another spelling of --at. */
  public void alsoAt(@Nullable String text) {
    if (text != null && where != null) {
      throw Problem.Kind.INVALID.because(
          "'" + text + "' and --at both say where to look", "give one of them");
    }
    where = text == null ? where : text;
  }

  /** A date means its last moment. */
  public static String end(String text, RefName current) {
    return TypedPoints.end(text, current, ZoneId::systemDefault);
  }

  /** A date means the moment before it began. */
  static String start(String text, RefName current) {
    return TypedPoints.start(text, current, ZoneId::systemDefault);
  }
}
