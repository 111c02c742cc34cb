/** Turns the text of makefiles into macros and rules. */
@NullMarked
package weft.make.reader;

import org.jspecify.annotations.NullMarked;
