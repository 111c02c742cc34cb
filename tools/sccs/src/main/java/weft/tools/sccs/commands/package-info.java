/** The SCCS commands that work on s-files directly. */
@NullMarked
package weft.tools.sccs.commands;

import org.jspecify.annotations.NullMarked;
