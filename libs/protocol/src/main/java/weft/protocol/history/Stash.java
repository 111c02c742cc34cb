package weft.protocol.history;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.RefName;
import weft.model.TreeEntry;

/**
 * Work that was put aside. It is no part of the history.
 *
 * @param number counts the project's stashes, and is never given again
 */
public record Stash(
    long number, RefName branch, String author, Instant time, String comment, int files) {
  /**
   * One file as it was checked in, and as it was put aside. An added file lacks the first, and a
   * removed one the second.
   */
  public record File(@Nullable TreeEntry before, @Nullable TreeEntry after) {
    public Changeset.Change change() {
      return Changeset.Change.between(before, after);
    }
  }
}
