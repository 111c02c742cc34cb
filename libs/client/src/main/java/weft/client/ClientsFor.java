package weft.client;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * For each interface {@code XApi}, has the build write {@code XClient}, which implements it over
 * HTTP, and {@code XRequests}, which only makes each route's {@link ApiRequest}.
 */
@Retention(RetentionPolicy.SOURCE)
@Target(ElementType.PACKAGE)
@interface ClientsFor {
  Class<?>[] value();
}
