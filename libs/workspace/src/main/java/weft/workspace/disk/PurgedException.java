package weft.workspace.disk;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import weft.model.TreeEntry;

/** A revision is needed whose content has been purged. */
public final class PurgedException extends IOException {
  private static final long serialVersionUID = 1;
  private final transient TreeEntry revision;

  public PurgedException(TreeEntry revision) {
    super(
        "this needs "
            + revision.path()
            + " "
            + revision.sid()
            + ", whose content was purged; make the change by hand");
    this.revision = revision;
  }

  public boolean isOf(@Nullable TreeEntry other) {
    return revision.equals(other);
  }
}
