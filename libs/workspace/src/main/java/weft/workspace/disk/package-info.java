/** A workspace's files on disk, and the contents that it keeps of their bases. */
@NullMarked
package weft.workspace.disk;

import org.jspecify.annotations.NullMarked;
