package weft.protocol.history;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.RevisionId;
import weft.protocol.EmptyIfAbsent;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.Texts;
import weft.protocol.locks.WorkspaceId;

/**
 * What to commit. It is the first file of a check-in's bundle, named {@value #MANIFEST}. The others
 * are the contents, each named by its SHA-256. A content that equals its file's base or origin may
 * be left out, and so may a large one that the project has. Sending the same id again commits once
 * and gives the same answer.
 *
 * @param branch by default, the trunk
 * @param merge the position that this check-in merges, whole; it may then change no file
 * @param mrs modification requests, which an s-file with the v flag demands
 * @param release starts this release in each changed trunk file that has not reached it
 */
public record Checkin(
    UUID id,
    WorkspaceId workspace,
    @Nullable RefName branch,
    String comment,
    @EmptyIfAbsent List<NewContent> files,
    @EmptyIfAbsent List<Removal> removed,
    @Nullable Merge merge,
    @EmptyIfAbsent List<String> mrs,
    @Nullable Integer release) {
  public static final String MANIFEST = "checkin.json";
  private static final int MOST_MRS = 100;
  private static final int LAST_RELEASE = 9999;

  /**
   * What a path is to hold. It may be one that this check-in moves away or removes.
   *
   * @param base the revision that the edit started from; null for a file that is new on the branch
   * @param from where the base is, if the file moves
   * @param origin for a file that is new on the branch: a revision of the history that it continues
   */
  public record NewContent(
      ProjectPath path,
      @Nullable RevisionId base,
      Mode mode,
      String sha256,
      @Nullable ProjectPath from,
      @Nullable RevisionId origin) {
    public NewContent {
      if (!Sha256.isDigest(sha256)) {
        throw Problem.Kind.INVALID.because(path + ": sha256 is not 64 lower-case hex digits");
      }
      if (base == null ? from != null : (origin != null || path.equals(from))) {
        throw Problem.Kind.INVALID.because(
            path + ": 'from' needs a base and another path, and 'origin' needs no base");
      }
    }
  }

  /** A file to delete from the branch. Its history stays. */
  public record Removal(ProjectPath path, RevisionId base) {}

  /**
   * A branch as of a changeset.
   *
   * @param pick only that changeset is taken, and not those before it
   */
  public record Merge(RefName branch, long changeset, boolean pick) {
    public Merge(RefName branch, long changeset) {
      this(branch, changeset, false);
    }

    public String inWords() {
      return (pick ? "the pick from " : "the merge of ") + branch;
    }
  }

  public Checkin {
    Texts.require("the comment", comment, Limits.COMMENT_BYTES);
    if (merge == null || files.size() + removed.size() > 0) {
      Texts.requireFiles(Stream.concat(files.stream(), removed.stream()).toList());
    }
    if (mrs.size() > MOST_MRS
        || !mrs.stream().allMatch(mr -> mr.matches("[^\\p{Cc}\\p{Z}\\p{Cs}]{1,200}"))) {
      throw Problem.Kind.INVALID.because(
          "a check-in takes up to " + MOST_MRS + " MRs, each one word of up to 200 characters");
    }
    if (release != null
        && (release < 1
            || release > LAST_RELEASE
            || !(branch == null || branch.equals(RefName.TRUNK)))) {
      throw Problem.Kind.INVALID.because(
          "a release is a number from 1 to " + LAST_RELEASE + ", and starts on the trunk");
    }
  }

  public RefName branchOrTrunk() {
    return branch == null ? RefName.TRUNK : branch;
  }
}
