/** One run of dmake. Every string in this library is a byte string: one char for each byte. */
@NullMarked
package weft.make;

import org.jspecify.annotations.NullMarked;
