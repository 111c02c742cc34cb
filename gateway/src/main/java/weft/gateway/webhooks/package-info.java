/** Tells other programs of changesets and locks. */
@NullMarked
package weft.gateway.webhooks;

import org.jspecify.annotations.NullMarked;
