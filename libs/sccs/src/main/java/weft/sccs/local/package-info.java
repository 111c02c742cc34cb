/**
 * S-files on a local disk, with the files that classic tools keep beside them. Names are byte
 * strings: one char for each byte, so that no locale can change them.
 */
@NullMarked
package weft.sccs.local;

import org.jspecify.annotations.NullMarked;
