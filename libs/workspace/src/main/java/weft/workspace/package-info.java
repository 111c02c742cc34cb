/** A working copy of a project. Its files are read-only until they are locked for editing. */
@NullMarked
package weft.workspace;

import org.jspecify.annotations.NullMarked;
