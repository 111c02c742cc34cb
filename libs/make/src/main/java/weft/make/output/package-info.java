/** Keeps the output of jobs apart. */
@NullMarked
package weft.make.output;

import org.jspecify.annotations.NullMarked;
