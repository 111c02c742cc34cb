/** The commands that make and change a workspace. */
@NullMarked
package weft.cli.workspace;

import org.jspecify.annotations.NullMarked;
