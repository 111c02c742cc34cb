package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.Sid;

/**
 * One change of a changeset, for display.
 *
 * @param before the SID that the hunks start from, if there is one
 * @param omitted why there are no hunks although the content changed
 */
public record FileDiff(
    Changeset.Change change, @Nullable Sid before, List<Hunk> hunks, @Nullable String omitted) {
  /** Lines count from 1. Each starts with a space, - or +, and has no line end. */
  public record Hunk(int oldStart, int newStart, List<String> lines) {}
}
