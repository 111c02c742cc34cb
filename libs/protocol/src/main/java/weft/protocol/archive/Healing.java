package weft.protocol.archive;

import java.util.List;
import weft.model.ProjectName;

/**
 * Where a project's damaged objects can be had.
 *
 * @param digests of those that some copy has
 * @param onNoCopy how many others there are
 * @param copies all of the volumes that have them
 */
public record Healing(ProjectName project, List<String> digests, int onNoCopy, List<Disc> copies) {
  /** For an agent, with the keys of the encrypted archives among those copies. */
  public record Errand(Healing healing, List<ArchiveCover.Key> keys) {}
}
