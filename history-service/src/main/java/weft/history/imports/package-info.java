/** Creates a project from a tree of s-files, plain files or both, with or without a Weft log. */
@NullMarked
package weft.history.imports;

import org.jspecify.annotations.NullMarked;
