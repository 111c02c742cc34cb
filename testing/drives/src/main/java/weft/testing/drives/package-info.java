/** Serves the simulated recorder to programs that we did not write. */
@NullMarked
package weft.testing.drives;

import org.jspecify.annotations.NullMarked;
