/** The pages that show projects: files, history, locks and the changelog. */
@NullMarked
package weft.gateway.browse;

import org.jspecify.annotations.NullMarked;
