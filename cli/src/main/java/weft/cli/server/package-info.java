/** The commands that start, check and back up a server. */
@NullMarked
package weft.cli.server;

import org.jspecify.annotations.NullMarked;
