package weft.protocol.history;

import java.util.List;

/**
 * What {@code POST P/import?timezone=ZONE} made of a bundle that holds a directory's files.
 *
 * @param keywordFiles how many tips hold SCCS id keywords, which workspaces do not expand
 * @param commonOddities what is odd in so many old s-files that it is only counted
 * @param oddities files that were imported, with something that the user should know
 * @param unreadable files that gave no history; their bytes are in the attic
 * @param leftOut files that are not in the project at all
 */
public record ImportReport(
    Project project,
    int histories,
    int plainFiles,
    long revisions,
    int keywordFiles,
    List<Tally> commonOddities,
    List<Note> oddities,
    List<Note> unreadable,
    List<Note> leftOut) {
  /** How many s-files have something. */
  public record Tally(String oddity, int files) {}

  /** A remark on one file of the bundle. */
  public record Note(String file, String cause) {}
}
