/** Immutable files named by their SHA-256, and the collection of those that nothing names. */
@NullMarked
package weft.history.objects;

import org.jspecify.annotations.NullMarked;
