package weft.protocol.history;

import weft.model.ProjectName;

/**
 * A project's size, in bytes.
 *
 * @param stored its s-files, packs and range lists, with uploads that are not checked in yet
 * @param unpacked all its revisions' contents together
 */
public record ProjectSize(
    ProjectName name, long changeset, long revisions, long stored, long unpacked, boolean closed) {}
