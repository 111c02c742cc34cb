package weft.convert;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import weft.model.TreeEntry;

/** What weaving needs of the server. */
public interface ProjectStore {
  /** Writes the s-file that holds a revision, which is in the tree at that point. */
  void fetchSFile(TreeEntry revision, Point at, OutputStream out) throws IOException;

  /** Stores a content in chunks. {@code like} is the SHA-256 of the revision before it. */
  void addLarge(Path content, @Nullable String like) throws IOException;
}
