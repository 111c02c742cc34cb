package weft.workspace;

import org.jspecify.annotations.Nullable;
import weft.workspace.state.WorkspaceReason;

/** Something that the user should know. It has a reason if there is something to do about it. */
public record Notice(String text, @Nullable WorkspaceReason reason) {}
