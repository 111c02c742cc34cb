package weft.protocol.history;

import weft.protocol.ProjectPath;

/** A path, and the revision that it holds. {@code history} is permanent within the project. */
public record TreeEntry(
    ProjectPath path, long history, String sid, boolean executable, String sha256, long size) {}
