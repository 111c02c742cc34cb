/** Moves whole projects and servers: import, restore, adoption of discs, and backup. */
@NullMarked
package weft.transfer;

import org.jspecify.annotations.NullMarked;
