package weft.protocol.history;

/**
 * A project's settings.
 *
 * @param joint several workspaces may lock one text file, and merge before they check in
 */
public record ProjectSettings(boolean joint) {}
