/** Shortens a history to chosen revisions, by way of a shell script. */
@NullMarked
package weft.sccs.comb;

import org.jspecify.annotations.NullMarked;
