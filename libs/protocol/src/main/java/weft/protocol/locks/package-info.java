/** What lock-service takes and answers. */
@JsonRecord
@NullMarked
package weft.protocol.locks;

import org.jspecify.annotations.NullMarked;
import weft.protocol.JsonRecord;
