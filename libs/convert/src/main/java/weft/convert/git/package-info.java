/** Reads a git repository. */
@NullMarked
package weft.convert.git;

import org.jspecify.annotations.NullMarked;
