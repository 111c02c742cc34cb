/** All that an agent may ask for, under its own credential. */
@NullMarked
package weft.archive.agents;

import org.jspecify.annotations.NullMarked;
