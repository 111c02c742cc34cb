/** Compares and merges texts by their lines. */
@NullMarked
package weft.sccs.diff;

import org.jspecify.annotations.NullMarked;
