package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.protocol.Texts;

/**
 * {@code POST P/tree/lookup} answers a {@link Tree} with those of the paths that exist. {@code POST
 * P/expanded} answers a bundle of them all, in this order, with their SCCS keywords expanded, each
 * named by the SHA-256 of the result.
 */
public record TreeLookup(@Nullable String at, List<ProjectPath> paths) {
  public TreeLookup {
    Texts.requireFiles(paths);
  }
}
