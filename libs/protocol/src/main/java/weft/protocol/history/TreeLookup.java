package weft.protocol.history;

import java.util.List;
import weft.protocol.ProjectPath;
import weft.protocol.Texts;

/** {@code POST P/tree/lookup} answers a {@link Tree} with those of the paths that exist. */
public record TreeLookup(List<ProjectPath> paths) {
  public TreeLookup {
    Texts.requireFiles(paths);
  }
}
