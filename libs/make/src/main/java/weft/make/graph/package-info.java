/** Finds how each target is made, and whether it must be. */
@NullMarked
package weft.make.graph;

import org.jspecify.annotations.NullMarked;
