package weft.protocol.history;

import java.util.List;
import java.util.Map;
import weft.protocol.Texts;

/**
 * What an import made, or would make, of a directory's files. The counts are of what is new.
 *
 * @param keywordFiles how many tips hold SCCS id keywords, which workspaces do not expand
 * @param authors of the new deltas, after the mapping of logins
 * @param commonOddities what is odd in so many old s-files that it is only counted
 * @param oddities files that were imported, with something that the user should know
 * @param unreadable files that gave no history; their bytes are in the attic
 * @param leftOut files that are not in the project at all, or whose changes are not
 * @param unlisted how many more are unreadable or left out than those lists have room for
 * @param checked how many of the tree's revisions were read back from the server's store
 */
public record ImportReport(
    Project project,
    long changesets,
    int histories,
    int plainFiles,
    long revisions,
    int keywordFiles,
    List<Author> authors,
    List<Tally> commonOddities,
    List<Note> oddities,
    List<Note> unreadable,
    List<Note> leftOut,
    int unlisted,
    long checked) {
  /** Why a file is left out whose name cannot be sent as it is. */
  public static final String NOT_TEXT = "its name is not UTF-8 text";

  /** The name of the bundle's file that holds the {@link Logins}, if it has one. */
  public static final String LOGINS = ".weft/logins.json";

  /** The user that each login of the s-files stands for. */
  public record Logins(Map<String, String> users) {
    private static final int NAME_BYTES = 255;

    public Logins {
      users.forEach(
          (login, user) -> {
            Texts.require("a login", login, NAME_BYTES);
            Texts.require("the user for " + login, user, NAME_BYTES);
          });
    }
  }

  /** How many deltas a login or user made. */
  public record Author(String name, int deltas) {}

  /** How many s-files have something. */
  public record Tally(String oddity, int files) {}

  /** A remark on one file of the bundle. */
  public record Note(String file, String cause) {}
}
