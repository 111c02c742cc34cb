/** Says whether the work is safe, and tells people when it is not. */
@NullMarked
package weft.archive.watch;

import org.jspecify.annotations.NullMarked;
