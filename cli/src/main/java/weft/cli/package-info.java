/** The {@code weft} command. Each subcommand parses, calls a library and prints. */
@NullMarked
package weft.cli;

import org.jspecify.annotations.NullMarked;
