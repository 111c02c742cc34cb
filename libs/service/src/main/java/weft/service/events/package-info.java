/** Sending and receiving Kafka events. */
@NullMarked
package weft.service.events;

import org.jspecify.annotations.NullMarked;
