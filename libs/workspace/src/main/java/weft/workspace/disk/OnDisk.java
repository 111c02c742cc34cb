package weft.workspace.disk;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import weft.model.Mode;

/**
 * What a path held when it was looked at.
 *
 * @param mode null unless a file or link is there
 * @param blocked a folder or special file is there, or no folder is where one should lead to it
 * @param stamp changes whenever the file does; empty if there is none
 */
public record OnDisk(@Nullable Mode mode, boolean blocked, long size, String stamp) {
  public static final OnDisk MISSING = new OnDisk(null, false, 0, "");
  static final OnDisk BLOCKED = new OnDisk(null, true, 0, "");

  public boolean isPresent() {
    return mode != null;
  }

  public Mode requireMode() {
    return requireNonNull(mode);
  }
}
