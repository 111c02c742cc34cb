/** What operators learn of a deployment. */
@JsonRecord
@NullMarked
package weft.protocol.operations;

import org.jspecify.annotations.NullMarked;
import weft.protocol.JsonRecord;
