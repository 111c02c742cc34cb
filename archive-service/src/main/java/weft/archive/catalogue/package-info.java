/** Archive jobs, their attempts and discs, and the agents that burn them. */
@NullMarked
package weft.archive.catalogue;

import org.jspecify.annotations.NullMarked;
