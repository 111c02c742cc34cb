/** Looks at the whole deployment, for its operators. */
@NullMarked
package weft.gateway.operations;

import org.jspecify.annotations.NullMarked;
