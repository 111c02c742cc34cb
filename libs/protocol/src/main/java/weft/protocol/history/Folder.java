package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.model.TreeEntry;

/**
 * What lies directly in a folder, by name.
 *
 * @param next the {@code after} of the next page, if there is one
 */
public record Folder(
    Position position, List<ProjectPath> folders, List<TreeEntry> files, @Nullable String next) {}
