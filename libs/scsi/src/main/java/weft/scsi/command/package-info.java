/** Command blocks, replies and sense data: the MMC commands, on any transport. */
@NullMarked
package weft.scsi.command;

import org.jspecify.annotations.NullMarked;
