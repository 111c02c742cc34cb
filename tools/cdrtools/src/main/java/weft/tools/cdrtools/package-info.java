/** The commands cdrecord, readcd and readom: they parse, call and print. */
@NullMarked
package weft.tools.cdrtools;

import org.jspecify.annotations.NullMarked;
