/** Turns another system's history into changesets, and their revisions into s-files. */
@NullMarked
package weft.convert;

import org.jspecify.annotations.NullMarked;
