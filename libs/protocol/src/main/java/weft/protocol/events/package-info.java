/**
 * The Kafka events, as JSON. Each is small and of bounded size, and carries its format's version.
 */
@JsonRecord
@NullMarked
package weft.protocol.events;

import org.jspecify.annotations.NullMarked;
import weft.protocol.JsonRecord;
