package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.protocol.Texts;

/** Some paths, at one position. */
public record TreeLookup(@Nullable String at, List<ProjectPath> paths) {
  public TreeLookup {
    Texts.requireFiles(paths);
  }
}
