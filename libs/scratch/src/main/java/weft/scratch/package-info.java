/** Sorted maps and lists that need not fit in memory. */
@NullMarked
package weft.scratch;

import org.jspecify.annotations.NullMarked;
