/** What lock-service takes and answers. {@code P} stands for {@code /api/v1/projects/NAME}. */
@JsonRecord
@NullMarked
package weft.protocol.locks;

import org.jspecify.annotations.NullMarked;
import weft.protocol.JsonRecord;
