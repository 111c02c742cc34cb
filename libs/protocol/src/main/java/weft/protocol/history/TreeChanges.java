package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.model.TreeEntry;

/**
 * The paths of a branch that may differ between two changesets, in the order of their bytes.
 *
 * @param entries those that hold a file at {@code position}
 * @param removed those that hold none
 * @param next the {@code after} of the next page, if there is one
 */
public record TreeChanges(
    Position position,
    List<TreeEntry> entries,
    List<ProjectPath> removed,
    @Nullable ProjectPath next) {}
