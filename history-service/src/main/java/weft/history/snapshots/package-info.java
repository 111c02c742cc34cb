/** A project's s-file tree at one changeset, for export and for archives. */
@NullMarked
package weft.history.snapshots;

import org.jspecify.annotations.NullMarked;
