package weft.convert;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Set;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;

/** Another system's history. */
public interface SourceHistory extends Closeable {
  /** Takes a file that Weft can hold. */
  interface FileVisitor {
    void visit(ProjectPath path, Mode mode, String sha256) throws IOException;
  }

  /** Adds what the project lacks. */
  void convert(Conversion project) throws IOException;

  /** Writes a content that {@link #convert} has named. */
  void copy(Content content, OutputStream out) throws IOException;

  /** After {@link #convert}: the branches that should now be as they are in the source. */
  Set<RefName> liveBranches();

  /** Lists such a branch's newest files from the source itself. */
  void forEachFile(RefName branch, FileVisitor visitor) throws IOException;
}
