package weft.gateway.api;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Has the build write the resource that offers an interface's public routes. A public method of
 * this class answers the route of the same name, and may return a {@code Payload} of JSON for the
 * route's type. Any other route goes to {@link Relay}.
 */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.TYPE)
@interface Publishes {
  Class<?> value();
}
