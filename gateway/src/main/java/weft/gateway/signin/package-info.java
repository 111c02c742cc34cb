/** Signs browsers in and out. */
@NullMarked
package weft.gateway.signin;

import org.jspecify.annotations.NullMarked;
