package weft.protocol.archive;

import java.util.List;
import java.util.UUID;
import weft.model.ProjectName;
import weft.protocol.operations.BackupPart;

/**
 * The file {@code team/state.json}: what the server had when the team's part was made.
 *
 * @param renamed the archives that have a project under a name that it no longer had
 * @param settings what a disc does not hold, and an operator must give again
 */
public record TeamState(
    int version, List<Entry> projects, List<Renamed> renamed, List<String> settings) {
  public static final int VERSION = 1;
  public static final String FILE = "state.json";

  /** {@code volumes} are those of its newest archive, unless this archive has it too. */
  public record Entry(ProjectName name, long changeset, String digest, List<String> volumes) {}

  /** A deleted project has a name that no entry has. */
  public record Renamed(UUID archive, String digest, ProjectName name) {}

  /** The team's file with those tables of a service. */
  public static String fileOf(BackupPart part) {
    return part.word() + ".jsonl";
  }

  /** The folder of a project's stashes. It ends in a slash. */
  public static String stashesOf(ProjectName project) {
    return "stashes/" + project + "/";
  }
}
