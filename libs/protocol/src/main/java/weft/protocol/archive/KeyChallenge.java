package weft.protocol.archive;

import java.util.UUID;

/** The age header of an archive, which only a private key of its plan opens. */
public record KeyChallenge(UUID archive, String header) {
  /** What follows from the opened header. */
  public record Answer(UUID archive, String proof) {}
}
