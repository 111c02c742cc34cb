/** ISO 9660 file systems with Rock Ridge and Joliet names, to write and to read. */
@NullMarked
package weft.disc.iso;

import org.jspecify.annotations.NullMarked;
