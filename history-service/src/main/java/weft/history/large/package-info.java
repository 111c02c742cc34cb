/** Large contents, which are stored as chunks in packs. */
@NullMarked
package weft.history.large;

import org.jspecify.annotations.NullMarked;
