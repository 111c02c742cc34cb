/** Who may edit which file, and the seals that bind locks to a check-in. */
@NullMarked
package weft.locks;

import org.jspecify.annotations.NullMarked;
