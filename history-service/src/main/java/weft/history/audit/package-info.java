/** Recomputes what the stored digests claim. */
@NullMarked
package weft.history.audit;

import org.jspecify.annotations.NullMarked;
