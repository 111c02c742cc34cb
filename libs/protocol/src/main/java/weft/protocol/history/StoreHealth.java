package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;

/**
 * What history-service knows to be wrong with its store.
 *
 * @param lowSpace null while there is room
 */
public record StoreHealth(List<Damage> damage, @Nullable String lowSpace) {
  /** {@code first} names a few of the {@code count} files and changesets. */
  public record Damage(ProjectName project, int count, List<String> first) {}
}
