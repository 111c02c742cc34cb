/** Writing a session, by the recipe of its medium, and reading it back. */
@NullMarked
package weft.scsi.recording;

import org.jspecify.annotations.NullMarked;
