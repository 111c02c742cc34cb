/** The operators' page, which server-sent events keep current. */
@NullMarked
package weft.gateway.dashboard;

import org.jspecify.annotations.NullMarked;
