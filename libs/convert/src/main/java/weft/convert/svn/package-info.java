/** Reads a Subversion dump. */
@NullMarked
package weft.convert.svn;

import org.jspecify.annotations.NullMarked;
