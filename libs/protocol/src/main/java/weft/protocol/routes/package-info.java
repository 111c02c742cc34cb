/** Every HTTP route, with its method, path, parameters and role. */
@NullMarked
package weft.protocol.routes;

import org.jspecify.annotations.NullMarked;
