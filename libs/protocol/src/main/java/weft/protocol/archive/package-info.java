/** What archive-service takes and answers. */
@JsonRecord
@NullMarked
package weft.protocol.archive;

import org.jspecify.annotations.NullMarked;
import weft.protocol.JsonRecord;
