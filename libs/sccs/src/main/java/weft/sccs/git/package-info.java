/** Turns a tree of s-files into a stream for {@code git fast-import}. Paths are byte strings. */
@NullMarked
package weft.sccs.git;

import org.jspecify.annotations.NullMarked;
