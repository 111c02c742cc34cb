package weft.archive.watch;

import java.util.List;
import java.util.stream.Stream;
import weft.archive.catalogue.Discs;
import weft.protocol.Scope;
import weft.protocol.archive.Agent;
import weft.protocol.archive.Disc;
import weft.protocol.archive.Overview.Kind;
import weft.protocol.archive.Overview.Need;

/** What a person should do about discs, remote copies and drives. */
record DiscNeeds(Scope scope, List<Agent> agents, Discs discs) {
  private static final int MOST_DISCS = 50;

  Stream<Need> all() {
    return Stream.of(
            missing(discs.missing(scope)),
            faultyDrives(),
            discs.noteworthy(scope, MOST_DISCS).stream().map(DiscNeeds::about))
        .flatMap(needs -> needs);
  }

  private static Stream<Need> missing(List<String> locations) {
    return locations.stream()
        .limit(1)
        .map(
            first ->
                new Need(
                    Kind.MISSING_COPY,
                    "",
                    "The copy "
                        + first
                        + (locations.size() == 1
                            ? " is missing"
                            : " and " + (locations.size() - 1) + " more are missing"),
                    "Put back or mount what is missing, or see that the fresh archive that is queued gets written",
                    List.of()));
  }

  /** The disc that showed the fault may be any project's. */
  private Stream<Need> faultyDrives() {
    return discs.misreadings().stream()
        .filter(
            fault ->
                scope.coversAll()
                    && agents.stream()
                        .anyMatch(
                            agent ->
                                agent.name().equals(fault.agent())
                                    && agent.recorder().identity().equals(fault.drive())))
        .map(
            fault ->
                new Need(
                    Kind.FAULTY_DRIVE,
                    fault.agent() + "/" + fault.disc(),
                    "The drive of "
                        + fault.agent()
                        + ", "
                        + fault.drive()
                        + ", misread "
                        + fault.disc()
                        + ", which another drive read without error",
                    "Clean or replace the drive. This ends when it reads that disc well, or with: weft archive forget "
                        + fault.agent(),
                    List.of()));
  }

  private static Need about(Disc disc) {
    String name = "Disc " + disc.name() + (disc.shelf() == null ? "" : " (" + disc.shelf() + ")");
    String retire = "weft archive retire " + disc.name();
    String found = disc.readings().isEmpty() ? "" : disc.readings().getFirst().inWords();
    String state = disc.condition() == Disc.Condition.LOST ? " is lost" : " has " + found;
    if (disc.inRemoteStore()) {
      return about(
          disc,
          Kind.FAILING_DISC,
          "The remote copy " + disc.location() + state,
          "Check that store, and see that the fresh archive that is queued gets written");
    } else if (disc.condition() == Disc.Condition.SUSPECT) {
      return about(
          disc,
          Kind.FAILING_DISC,
          name + " showed " + found + ", on " + disc.readings().getFirst().agent(),
          "Load it into another agent's drive, since the fault may be this drive's. A fresh archive is queued if it needs one. With no other drive, run: "
              + retire
              + " --lost");
    } else if (!disc.needed()) {
      return about(
          disc,
          Kind.UNNEEDED,
          name + " is no longer needed",
          "Take it off its shelf, and run: " + retire);
    } else if (disc.condition() != Disc.Condition.GOOD) {
      return about(
          disc,
          Kind.FAILING_DISC,
          name + state,
          "See that a fresh copy gets burned, then run: " + retire);
    }
    return disc.due()
        ? about(
            disc,
            Kind.CHECK_DUE,
            name + " is due to be read again",
            "Load it into any agent's drive")
        : about(
            disc,
            Kind.UNSHELVED,
            name + " has no shelf",
            "Label it, put it away, and run: weft archive shelve " + disc.name() + " PLACE");
  }

  private static Need about(Disc disc, Kind kind, String text, String action) {
    return new Need(kind, disc.name(), text, action, List.of());
  }
}
