/** The public API. Each route goes on, under the same path, to the service that owns it. */
@NullMarked
package weft.gateway.api;

import org.jspecify.annotations.NullMarked;
