package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.EmptyIfAbsent;

/**
 * One file's change, for display.
 *
 * @param before the SID that the hunks start from, if there is one
 * @param old that revision's entry
 * @param notes what has changed that the hunks do not show, such as the line ends or the mode
 * @param omitted why there are no hunks although the content changed
 */
public record FileDiff(
    Changeset.Change change,
    @Nullable Sid before,
    @Nullable TreeEntry old,
    List<Hunk> hunks,
    @EmptyIfAbsent List<String> notes,
    @Nullable String omitted) {
  /** Lines count from 1. Each starts with a space, - or +, and has no line end. */
  public record Hunk(int oldStart, int newStart, List<String> lines) {}

  public static FileDiff of(
      Changeset.Change change,
      @Nullable TreeEntry old,
      List<Hunk> hunks,
      List<String> notes,
      @Nullable String omitted) {
    return new FileDiff(change, old == null ? null : old.sid(), old, hunks, notes, omitted);
  }
}
