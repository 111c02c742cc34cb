/** Reed-Solomon parity after an image, in dvdisaster's RS02 layout. */
@NullMarked
package weft.disc.parity;

import org.jspecify.annotations.NullMarked;
