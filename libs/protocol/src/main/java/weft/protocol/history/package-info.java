/** What history-service takes and answers. */
@JsonRecord
@NullMarked
package weft.protocol.history;

import org.jspecify.annotations.NullMarked;
import weft.protocol.JsonRecord;
