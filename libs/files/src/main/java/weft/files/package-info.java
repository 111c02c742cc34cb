/** File handling that every part must do the same way. */
@NullMarked
package weft.files;

import org.jspecify.annotations.NullMarked;
