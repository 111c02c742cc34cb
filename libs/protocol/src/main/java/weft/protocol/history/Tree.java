package weft.protocol.history;

import java.util.List;
import weft.model.TreeEntry;

/**
 * Files in the order of their paths' bytes. While there are {@code more}, ask again at the pinned
 * position, after the last path.
 */
public record Tree(Position position, List<TreeEntry> entries, boolean more) {}
