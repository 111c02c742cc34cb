/** Optical recorders in three layers: a transport, the MMC command set, and the drive. */
@NullMarked
package weft.scsi;

import org.jspecify.annotations.NullMarked;
