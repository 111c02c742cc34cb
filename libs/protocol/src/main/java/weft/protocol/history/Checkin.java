package weft.protocol.history;

import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ProjectPath;
import weft.protocol.Texts;
import weft.protocol.locks.WorkspaceId;

/**
 * What to commit. {@code POST P/checkins} takes a bundle whose first file is this, named {@value
 * #MANIFEST}, and whose others are the contents, each named by its SHA-256. It answers the {@link
 * Changeset}. Sending the same id again commits once and gives the same answer.
 */
public record Checkin(UUID id, WorkspaceId workspace, String comment, List<NewContent> files) {
  public static final String MANIFEST = "checkin.json";

  /** {@code base} is the revision that the edit started from, and null for a new file. */
  public record NewContent(
      ProjectPath path, @Nullable RevisionId base, boolean executable, String sha256) {
    public NewContent {
      if (!Sha256.isDigest(sha256)) {
        throw Problem.Kind.INVALID.because(path + ": sha256 is not 64 lower-case hex digits");
      }
    }
  }

  public Checkin {
    Texts.require("the comment", comment, Limits.COMMENT_BYTES);
    Texts.requireFiles(files);
  }
}
