package weft.service.store;

import java.io.IOException;
import java.util.Optional;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;

/** All that a service keeps. One with more than tables replaces {@link TablesOnly}. */
public interface Store {
  /** As of one moment, while the service goes on. */
  void backUp(BundleWriter bundle) throws IOException;

  /** Replaces everything, or nothing. */
  void load(BundleReader bundle) throws IOException;

  /** What an operator should mend, apart from the database. */
  default Optional<String> fault() {
    return Optional.empty();
  }
}
