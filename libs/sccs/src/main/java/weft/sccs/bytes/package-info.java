/** Byte streams and buffers, and the encodings that a body's content can have. */
@NullMarked
package weft.sccs.bytes;

import org.jspecify.annotations.NullMarked;
