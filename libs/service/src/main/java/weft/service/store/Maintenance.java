package weft.service.store;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.Payload;
import weft.protocol.operations.ServiceStatus;
import weft.service.database.Database;

/** What each service, the gateway too, offers to operators about itself. */
@Singleton
public final class Maintenance {
  private final Database database;
  private final Store store;
  private final String instance;

  Maintenance(
      Database database, Store store, @ConfigProperty(name = "weft.instance") String instance) {
    this.database = database;
    this.store = store;
    this.instance = instance;
  }

  public ServiceStatus status() {
    if (database.isStalled()) {
      return new ServiceStatus(
          instance,
          Instant.now(),
          0,
          0,
          "its database does not answer; check that it runs, has free space, and that nothing holds its locks");
    }
    String fault = store.fault().orElse(null);
    return database.read(
        sql ->
            sql.select("select count(*) as events, min(created) as oldest from outbox")
                .map(
                    (row, _) ->
                        new ServiceStatus(
                            instance,
                            Instant.now(),
                            row.getLong("events"),
                            row.getLong("events") == 0
                                ? 0
                                : Duration.between(Database.instant(row, "oldest"), Instant.now())
                                    .toSeconds(),
                            fault))
                .one());
  }

  public Payload backUp() {
    return Payload.writtenBy(
        out -> {
          BundleWriter bundle = new BundleWriter(out);
          store.backUp(bundle);
          bundle.finish();
        });
  }

  public void load(Payload bundle) throws IOException {
    store.load(new BundleReader(bundle.stream()));
  }
}
