/** Where a command runs: its directory, variables, login, terminal and workspace. */
@NullMarked
package weft.cli.context;

import org.jspecify.annotations.NullMarked;
