package weft.sccs.changelog;

import java.io.IOException;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import weft.sccs.SFile;
import weft.sccs.changelog.ChangelogFormat.FileRevision;
import weft.sccs.format.Delta;

/** The changelog of a set of s-files, as {@code sccslog} prints it. All text is byte strings. */
public final class FileLog {
  private final List<FileDelta> deltas = new ArrayList<>();
  private final ZoneId zone;
  private final boolean withMetadata;

  /** {@code withMetadata} counts what v6 and BitKeeper keep in comment lines as comment. */
  public FileLog(ZoneId zone, boolean withMetadata) {
    this.zone = zone;
    this.withMetadata = withMetadata;
  }

  /** Adds the live deltas of a history, under the name that the log shows. */
  public void add(String name, SFile file) {
    for (Delta delta : file.liveDeltas()) {
      deltas.add(
          new FileDelta(
              name,
              delta.sid(),
              delta.serial(),
              delta.login(),
              delta.instant(zone).truncatedTo(ChronoUnit.SECONDS),
              comment(delta)));
    }
  }

  private String comment(Delta delta) {
    return String.join(
        "\n",
        withMetadata
            ? delta.lines('c').stream()
                .map(line -> line.startsWith(" ") ? line.substring(1) : line)
                .toList()
            : delta.commentLines());
  }

  public void write(Appendable out, GroupingRules rules, UserMap users, boolean oldestFirst)
      throws IOException {
    List<Group> groups = Grouping.group(deltas, rules);
    for (Group group : oldestFirst ? groups : groups.reversed()) {
      ChangelogFormat.appendBytes(
          out,
          group.time(),
          zone,
          users.describe(group.user()).orElse(group.user()),
          group.deltas().stream()
              .map(delta -> new FileRevision(delta.path(), delta.sid()))
              .toList(),
          group.comment());
    }
  }
}
