package weft.protocol.history;

import java.util.List;

/** The trunk at one changeset, sorted by path: {@code GET P/tree}. */
public record Tree(long changeset, String digest, List<TreeEntry> entries) {}
