package weft.protocol.locks;

import weft.protocol.Texts;

/** Whose locks are to be freed, and why. */
public record Eviction(String user, String reason) {
  public Eviction {
    Texts.require("the user", user, LockRequest.REASON_BYTES);
    Texts.require("the reason", reason, LockRequest.REASON_BYTES);
  }
}
