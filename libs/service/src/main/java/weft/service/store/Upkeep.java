package weft.service.store;

import io.vertx.ext.web.RoutingContext;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.operations.Vitals;
import weft.service.database.Database;
import weft.service.http.Streamed;

/** What each service, the gateway too, offers to operators about itself. */
@Singleton
public final class Upkeep {
  private final Database database;
  private final Store store;
  private final String instance;

  Upkeep(Database database, Store store, @ConfigProperty(name = "weft.instance") String instance) {
    this.database = database;
    this.store = store;
    this.instance = instance;
  }

  public Vitals vitals() {
    if (database.isStalled()) {
      return new Vitals(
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
                        new Vitals(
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

  public void backUp(RoutingContext context) throws IOException {
    Streamed.reply(
        context,
        BundleWriter.MEDIA_TYPE,
        out -> {
          BundleWriter bundle = new BundleWriter(out);
          store.backUp(bundle);
          bundle.finish();
        });
  }

  public void load(InputStream body) throws IOException {
    store.load(new BundleReader(body));
  }
}
