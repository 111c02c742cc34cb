/** An s-file's header: its checksum, delta table, users and flags. */
@NullMarked
package weft.sccs.format;

import org.jspecify.annotations.NullMarked;
