/** Comparing and merging decoded content, line by line and in memory. */
@NullMarked
package weft.sccs.text;

import org.jspecify.annotations.NullMarked;
