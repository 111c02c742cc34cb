/** Archive discs: ISO 9660 mastering and reading, the archive format, and restore. */
@NullMarked
package weft.disc;

import org.jspecify.annotations.NullMarked;
