package weft.protocol.history;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectName;

/**
 * A project's s-file tree at one changeset, log included. Its objects are kept until it is
 * released.
 */
public record Snapshot(Summary summary, List<Member> files, List<Member> omitted) {
  /** Where an archived tree lists the damaged files that it lacks. */
  public static final String OMITTED = "SCCS/weft/omitted.txt";

  /**
   * A snapshot without its files.
   *
   * @param omissions a digest of which files were left out as damaged; null if none was
   * @param damaged one of its files was found damaged after it was made
   */
  public record Summary(
      UUID id,
      ProjectName project,
      long changeset,
      String digest,
      Instant made,
      @Nullable String omissions,
      boolean damaged) {}

  /** {@code location} is relative to the tree's root, as in {@code src/SCCS/s.main.c}. */
  public record Member(String location, String sha256, long size, boolean executable) {}
}
