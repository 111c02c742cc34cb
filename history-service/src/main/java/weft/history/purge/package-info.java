/** Removes the content of revisions for good. */
@NullMarked
package weft.history.purge;

import org.jspecify.annotations.NullMarked;
