/** What a workspace remembers between commands. {@code WorkspaceState} is the way to it. */
@NullMarked
package weft.workspace.state;

import org.jspecify.annotations.NullMarked;
