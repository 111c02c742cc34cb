/** The entry point of the SCCS commands, and the {@code sccs} front end. */
@NullMarked
package weft.tools.sccs;

import org.jspecify.annotations.NullMarked;
