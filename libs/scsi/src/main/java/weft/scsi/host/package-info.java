/** The ways to a device: Linux's SG_IO, and a remote SCSI server. */
@NullMarked
package weft.scsi.host;

import org.jspecify.annotations.NullMarked;
