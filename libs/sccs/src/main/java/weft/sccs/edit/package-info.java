/** Changed copies of an s-file, as the classic commands make them. */
@NullMarked
package weft.sccs.edit;

import org.jspecify.annotations.NullMarked;
