/** Converting RCS histories, which are read through RCS's own commands. */
@NullMarked
package weft.tools.sccs.rcs;

import org.jspecify.annotations.NullMarked;
