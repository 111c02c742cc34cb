/** The user's own changes, from the lock to the check-in. */
@NullMarked
package weft.workspace.changes;

import org.jspecify.annotations.NullMarked;
