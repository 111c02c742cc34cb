/** What a CD holds below its data: times, sector formats and the sub-channel. */
@NullMarked
package weft.scsi.cd;

import org.jspecify.annotations.NullMarked;
