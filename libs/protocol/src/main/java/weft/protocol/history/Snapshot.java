package weft.protocol.history;

import java.time.Instant;
import java.util.List;
import java.util.UUID;
import weft.protocol.ProjectName;

/**
 * A project's s-file tree at one changeset, log included. {@code POST
 * /internal/snapshots/ID?project=NAME} makes it, {@code GET} reads it and {@code DELETE} releases
 * it. Until then, {@code GET /internal/objects/SHA256} answers each file's bytes. {@code GET
 * P/export} answers the same tree as a bundle.
 */
public record Snapshot(Summary summary, List<Member> files) {
  /** {@code GET /internal/snapshots} lists these for all that are not released. */
  public record Summary(
      UUID id, ProjectName project, long changeset, String digest, Instant made) {}

  /** {@code location} is relative to the tree's root, as in {@code src/SCCS/s.main.c}. */
  public record Member(String location, String sha256, long size, boolean executable) {}
}
