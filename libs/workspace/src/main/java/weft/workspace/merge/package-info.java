/** Brings other people's changes into a workspace: updates, merges and their conflicts. */
@NullMarked
package weft.workspace.merge;

import org.jspecify.annotations.NullMarked;
