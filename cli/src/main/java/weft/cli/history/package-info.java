/** The commands that read a project's history and locks, or set its branches, tags and rules. */
@NullMarked
package weft.cli.history;

import org.jspecify.annotations.NullMarked;
