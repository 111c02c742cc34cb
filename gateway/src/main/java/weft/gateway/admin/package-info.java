/** The pages of users, their tokens, and webhooks. */
@NullMarked
package weft.gateway.admin;

import org.jspecify.annotations.NullMarked;
