/** What operators learn of a deployment. */
@NullMarked
package weft.protocol.operations;

import org.jspecify.annotations.NullMarked;
