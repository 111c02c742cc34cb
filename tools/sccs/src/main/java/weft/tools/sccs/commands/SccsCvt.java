package weft.tools.sccs.commands;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.List;
import java.util.Set;
import weft.files.Durable;
import weft.sccs.SFile;
import weft.sccs.edit.RevisionSums;
import weft.sccs.edit.VersionChange;
import weft.sccs.format.SccsException;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.LockedHistory;
import weft.tools.sccs.invocation.FileNaming;
import weft.tools.sccs.invocation.Invocation;
import weft.tools.sccs.invocation.Operands;
import weft.tools.sccs.invocation.Options;
import weft.tools.sccs.invocation.ProjectHome;

/** {@code sccscvt}: converts s-files between v4 and v6. */
public final class SccsCvt {
  public static final String SYNTAX = "dkoV:" + FileNaming.SYNTAX;

  /** What -o adds to the old time, by how often it is given. */
  private static final List<Duration> LATER =
      List.of(Duration.ZERO, Duration.ofNanos(1), Duration.ofNanos(1000), Duration.ofSeconds(1));

  private SccsCvt() {}

  public static int run(Invocation call) throws IOException {
    Options options = EditingCommands.options(call, SYNTAX, "", "-keep");
    if (!Set.of("4", "6").contains(options.value('V').orElse(""))) {
      throw new SccsException("cm2", "give -V4 or -V6");
    }
    return Operands.forEach(
        call,
        FileNaming.of(options, "").histories(call, options.operands()),
        file -> convert(call, options, file));
  }

  private static void convert(Invocation call, Options options, HistoryFile file)
      throws IOException {
    boolean toV6 = options.values('V').getLast().equals("6");
    boolean keep = options.has('k') || options.has("-keep");
    try (LockedHistory history = EditingCommands.lock(call, file)) {
      SFile old = ReportingCommands.readSound(file);
      if (old.header().firstLine().isV6() == toV6) {
        return;
      }
      if (keep && Files.exists(file.sibling('o'), LinkOption.NOFOLLOW_LINKS)) {
        throw new SccsException(
            "ad7", file.siblingName('o') + " exists, and may be the only copy of something");
      }
      Instant written = Files.getLastModifiedTime(file.path()).toInstant();
      history.replace(
          out -> {
            if (toV6) {
              VersionChange.toV6(
                  old,
                  ZonedDateTime.now(call.clock()),
                  ProjectHome.of(call.directory()).flatMap(home -> home.workingNameOf(file)),
                  out);
              // Sums that an earlier conversion kept as comments count again.
              if (old.deltas().stream().anyMatch(delta -> delta.entry().contains("\n\1c_S "))) {
                RevisionSums.requireAll(SFile.read(out));
              }
            } else {
              RevisionSums.requireAll(old);
              VersionChange.toV4(old, call.clock().getZone(), !options.has('d'), out);
            }
            if (keep) {
              Durable.sync(
                  Files.copy(file.path(), file.sibling('o'), StandardCopyOption.COPY_ATTRIBUTES));
            }
            if (options.has('o')) {
              Files.setLastModifiedTime(
                  out,
                  FileTime.from(
                      written.plus(
                          LATER.get(Math.min(options.values('o').size(), LATER.size()) - 1))));
            }
          });
    }
  }
}
