package weft.workspace.state;

/** Picks rows, which it is shown in order. Each thread of a search has its own. */
public interface RowFilter {
  boolean keeps(FileRow row);
}
