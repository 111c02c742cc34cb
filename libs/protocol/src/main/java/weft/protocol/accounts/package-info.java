/** What the gateway itself takes and answers. */
@JsonRecord
@NullMarked
package weft.protocol.accounts;

import org.jspecify.annotations.NullMarked;
import weft.protocol.JsonRecord;
