/** Large contents as compressed, content-defined chunks. docs/large-files.md has the formats. */
@NullMarked
package weft.chunks;

import org.jspecify.annotations.NullMarked;
