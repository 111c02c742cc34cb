/** Copies discs to images, also damaged ones, and images to discs that are written in place. */
@NullMarked
package weft.scsi.reading;

import org.jspecify.annotations.NullMarked;
