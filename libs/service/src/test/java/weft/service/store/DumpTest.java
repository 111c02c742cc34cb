package weft.service.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.service.database.Database;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class DumpTest {
  private static final List<String> MIGRATIONS =
      List.of(
          "create table disc (name text primary key, place text not null);",
          """
          alter table disc add column sound boolean not null default true;
          create table shelf (disc text not null references disc (name), place text not null);
          insert into shelf (disc, place) select name, upper(place) from disc;
          alter table disc drop column place;
          create table clock (ticks bigint not null);
          insert into clock (ticks) values (7);
          """);

  @Parameter Engine engine;
  @TempDir Path scratch;

  @Test
  void anOlderBackupLoadsAsIfItsServerHadBeenUpgraded() throws IOException {
    Database old = release(1);
    old.update(sql -> sql.execute("insert into disc (name, place) values ('a', 'cellar')"));
    Database current = release(2);

    // A load that failed in another service is run again.
    copy(old, current);
    copy(old, current);

    assertThat(rows(current, "select name || place from disc, shelf where disc = name and sound"))
        .containsExactly("aCELLAR");
    assertThat(rows(current, "select ticks from clock")).containsExactly("7");
  }

  @Test
  void aLaterBackupIsRefusedAndNothingIsLost() throws IOException {
    Database old = release(1);
    old.update(sql -> sql.execute("insert into disc (name, place) values ('a', 'cellar')"));

    assertThatThrownBy(() -> copy(release(2), old)).hasMessageContaining("a later release");
    assertThat(rows(old, "select name from disc")).containsExactly("a");
  }

  private Database release(int migrations) throws IOException {
    Path folder = Files.createTempDirectory(scratch, "release");
    for (int n = 1; n <= migrations; n++) {
      Files.writeString(folder.resolve("V1." + n + "__step.sql"), MIGRATIONS.get(n - 1));
    }
    return Database.open(
        engine.newDatabase(scratch), Flyway.configure().locations("filesystem:" + folder));
  }

  private static void copy(Database from, Database to) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    BundleWriter bundle = new BundleWriter(bytes);
    new TablesOnly(from).backUp(bundle);
    bundle.finish();
    new TablesOnly(to).load(new BundleReader(new ByteArrayInputStream(bytes.toByteArray())));
  }

  private static List<String> rows(Database database, String query) {
    return database.read(sql -> sql.select(query).mapTo(String.class).list());
  }
}
