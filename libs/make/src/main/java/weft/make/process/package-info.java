/** Starts and stops the commands. */
@NullMarked
package weft.make.process;

import org.jspecify.annotations.NullMarked;
