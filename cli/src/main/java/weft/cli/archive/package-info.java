/** The commands for archives, their plans, agents and discs. */
@NullMarked
package weft.cli.archive;

import org.jspecify.annotations.NullMarked;
