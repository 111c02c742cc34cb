/** Groups the deltas of many s-files into changesets, and writes changelog entries. */
@NullMarked
package weft.sccs.changelog;

import org.jspecify.annotations.NullMarked;
