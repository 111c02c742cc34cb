/** What archive-service takes and answers. {@code P} stands for {@code /api/v1/projects/NAME}. */
@JsonRecord
@NullMarked
package weft.protocol.archive;

import org.jspecify.annotations.NullMarked;
import weft.protocol.JsonRecord;
