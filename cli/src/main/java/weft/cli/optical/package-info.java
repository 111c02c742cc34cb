/** The commands cdrecord, readcd and readom: they parse, call and print. */
@NullMarked
package weft.cli.optical;

import org.jspecify.annotations.NullMarked;
