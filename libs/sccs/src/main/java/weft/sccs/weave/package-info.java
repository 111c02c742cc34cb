/** An s-file's body, which interleaves the lines of all revisions. */
@NullMarked
package weft.sccs.weave;

import org.jspecify.annotations.NullMarked;
