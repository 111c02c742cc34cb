/** One run of a classic command: its options, operands, streams and exit status. */
@NullMarked
package weft.tools.sccs.invocation;

import org.jspecify.annotations.NullMarked;
