package weft.protocol.history;

import java.util.List;
import weft.model.TreeEntry;

/**
 * Files in the order of their paths' bytes: {@code GET P/tree?at=AT&after=PATH&limit=N}. While
 * there are {@code more}, ask again at the pinned position, after the last path.
 */
public record Tree(Position position, List<TreeEntry> entries, boolean more) {}
