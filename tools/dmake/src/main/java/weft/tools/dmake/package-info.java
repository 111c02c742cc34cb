/** The {@code dmake} command, which gets missing files from their s-files. */
@NullMarked
package weft.tools.dmake;

import org.jspecify.annotations.NullMarked;
