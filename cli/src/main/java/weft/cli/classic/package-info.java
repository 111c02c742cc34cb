/**
 * The classic SCCS commands, on local files. They load no framework, and all their text is byte
 * strings, so arguments, names and comments pass through whatever the locale.
 */
@NullMarked
package weft.cli.classic;

import org.jspecify.annotations.NullMarked;
