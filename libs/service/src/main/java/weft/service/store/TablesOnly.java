package weft.service.store;

import io.quarkus.arc.DefaultBean;
import jakarta.inject.Singleton;
import java.io.IOException;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.service.database.Database;

/** The store of a service that has just its database. */
@DefaultBean
@Singleton
final class TablesOnly implements Store {
  private final Database database;

  TablesOnly(Database database) {
    this.database = database;
  }

  @Override
  public void backUp(BundleWriter bundle) throws IOException {
    try (Dump dump = Dump.of(database, _ -> {})) {
      dump.addTo(bundle);
    }
  }

  @Override
  public void load(BundleReader bundle) throws IOException {
    try (Dump dump = Dump.lastIn(bundle, bundle.next())) {
      dump.load(database, _ -> {});
    }
  }
}
