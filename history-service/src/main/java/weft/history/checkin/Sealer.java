package weft.history.checkin;

import weft.protocol.locks.Seal;

/** Lock-service, as a check-in needs it. */
public interface Sealer {
  /** Throws a {@link ProblemException} unless every path is now sealed under the check-in's id. */
  void seal(Seal seal);
}
