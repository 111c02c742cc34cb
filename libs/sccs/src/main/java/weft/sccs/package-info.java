/** Reads and writes SCCS history files as bytes, streaming the weave. */
@NullMarked
package weft.sccs;

import org.jspecify.annotations.NullMarked;
