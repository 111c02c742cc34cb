/** What runs inside the embedded Kafka broker. */
@NullMarked
package weft.broker;

import org.jspecify.annotations.NullMarked;
