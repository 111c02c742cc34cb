package weft.protocol.locks;

import java.util.UUID;
import weft.protocol.Texts;

/** A workspace's permanent id, and where people find it, as in {@code build-host:/src/app}. */
public record WorkspaceId(UUID id, String label) {
  public WorkspaceId {
    Texts.require("the workspace's label", label, 4096);
  }
}
