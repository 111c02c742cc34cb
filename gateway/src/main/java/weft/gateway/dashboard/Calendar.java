package weft.gateway.dashboard;

import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.Gatherers;
import weft.protocol.archive.Overview;

/** The last weeks, from Monday to Sunday. */
final class Calendar {
  private static final DateTimeFormatter WITH_MONTH =
      DateTimeFormatter.ofPattern("d MMM", Locale.ENGLISH);

  private Calendar() {}

  /** {@code label} is empty for a day before or after those that are known. */
  record Day(String label, Dashboard.Badge outcome) {}

  record Week(List<Day> days) {}

  static List<Week> of(List<Overview.Night> nights) {
    Day none = new Day("", new Dashboard.Badge("", ""));
    List<Day> days =
        new ArrayList<>(
            Collections.nCopies(nights.getFirst().day().getDayOfWeek().getValue() - 1, none));
    for (Overview.Night night : nights) {
      boolean named = night.equals(nights.getFirst()) || night.day().getDayOfMonth() == 1;
      days.add(
          new Day(
              named ? WITH_MONTH.format(night.day()) : String.valueOf(night.day().getDayOfMonth()),
              badge(night.outcome())));
    }
    days.addAll(Collections.nCopies(Math.floorMod(-days.size(), 7), none));
    return days.stream().gather(Gatherers.windowFixed(7)).map(Week::new).toList();
  }

  private static Dashboard.Badge badge(Overview.Outcome outcome) {
    return switch (outcome) {
      case NO_RUN -> new Dashboard.Badge("none", "No run");
      case NO_CHANGE -> new Dashboard.Badge("quiet", "No change");
      case VERIFIED -> new Dashboard.Badge("good", "Verified");
      case DROPPED -> new Dashboard.Badge("warn", "Dropped");
      case PENDING -> new Dashboard.Badge("busy", "Under way");
      case FAILED -> new Dashboard.Badge("bad", "Failed");
    };
  }
}
