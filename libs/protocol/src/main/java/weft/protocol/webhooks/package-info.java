/** Webhooks, and what they are sent. */
@NullMarked
package weft.protocol.webhooks;

import org.jspecify.annotations.NullMarked;
