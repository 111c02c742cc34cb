package weft.protocol.history;

/**
 * {@code GET P/settings}. {@code POST} there replaces them, in a changeset of its own.
 *
 * @param joint several workspaces may lock one text file, and merge before they check in
 */
public record ProjectSettings(boolean joint) {}
