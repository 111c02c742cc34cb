/** The commands that bring whole projects in and take them out. */
@NullMarked
package weft.cli.transfer;

import org.jspecify.annotations.NullMarked;
