/** A recorder in software, whose discs are files. */
@NullMarked
package weft.scsi.simulator;

import org.jspecify.annotations.NullMarked;
