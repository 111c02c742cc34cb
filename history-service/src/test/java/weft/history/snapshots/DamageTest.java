package weft.history.snapshots;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static weft.history.checkin.Server.APP;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.files.Sha256;
import weft.history.audit.DamageRecord;
import weft.history.audit.ScheduledAudit;
import weft.history.checkin.Server;
import weft.history.objects.Lease;
import weft.model.ProjectName;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.history.Snapshot;
import weft.protocol.history.StoreHealth;
import weft.testing.servers.Engine;

/** One stored object has two bytes swapped, which the SCCS checksum does not notice. */
@ParameterizedClass
@EnumSource(Engine.class)
class DamageTest {
  @Parameter Engine engine;
  @TempDir Path scratch;
  private Server server;
  private Path stored;
  private String sound;

  @BeforeEach
  void start() throws IOException {
    server = new Server(engine, scratch);
    server.importTree(Map.of("src/a", "19\n", "b", "b\n"));
    server.importTree(new ProjectName("other"), ZoneOffset.UTC, Map.of("c", "c\n"));
    sound = server.export(APP).get("src/SCCS/s.a");
    try (Lease lease = server.objects.lease()) {
      stored = lease.file(Sha256.of(sound.getBytes(ISO_8859_1)));
    }
  }

  @Test
  void aSnapshotTakesAllElseAndNamesTheFile() throws IOException {
    UUID earlier = server.snapshots.make(UUID.randomUUID(), APP).id();
    damage();

    Snapshot snapshot = server.snapshots.get(server.snapshots.make(UUID.randomUUID(), APP).id());

    assertThat(server.snapshots.files(snapshot.id()))
        .map(Snapshot.Member::location, Snapshot.Member::omitted)
        .containsExactlyInAnyOrder(
            tuple("SCCS/s.b", false), tuple("SCCS/weft/log", false), tuple("src/SCCS/s.a", true));
    assertThatThrownBy(
            () ->
                server.snapshots.send(
                    earlier, List.of("SCCS/s.b", "src/SCCS/s.a"), OutputStream.nullOutputStream()))
        .hasMessageContainingAll("src/SCCS/s.a", "is damaged or gone");
    assertThatThrownBy(
            () ->
                server.snapshots.send(
                    earlier, List.of("SCCS/s.other"), OutputStream.nullOutputStream()))
        .hasMessageContaining("lacks some of the files");
    assertThat(snapshot.omissions()).isNotNull();
    assertThat(snapshot.damaged()).isFalse();
    assertThat(server.snapshots.get(earlier).damaged()).isTrue();
    assertThat(known(server)).containsExactly(new StoreHealth.Damage(APP, 1, List.of("src/a")));
  }

  @Test
  void aBackupTakesAllElseAndLoadsWithTheDamageKnown() throws IOException {
    damage();
    ByteArrayOutputStream backup = new ByteArrayOutputStream();
    BundleWriter bundle = new BundleWriter(backup);
    new HistoryStore(server.database, server.objects).backUp(bundle);
    bundle.finish();
    Server other = new Server(engine, scratch);

    new HistoryStore(other.database, other.objects)
        .load(new BundleReader(new ByteArrayInputStream(backup.toByteArray())));

    assertThat(backup.toString(ISO_8859_1)).contains("src/a of app");
    assertThat(other.cat("b", "1.1")).isEqualTo("b\n");
    assertThat(other.export(new ProjectName("other"))).containsKey("SCCS/s.c");
    assertThat(known(other)).isEqualTo(known(server)).hasSize(1);
  }

  @Test
  void theScheduledAuditFindsItWithinItsPeriodAndSeesItMended() throws Exception {
    ScheduledAudit audit =
        new ScheduledAudit(server.database, server.objects, Duration.ofHours(24));
    Instant now = Instant.now();
    audit.round(now);
    damage();
    audit.round(now.plus(Duration.ofHours(23)));
    assertThat(known(server)).isEmpty();

    audit.round(now.plus(Duration.ofHours(25)));
    assertThat(known(server)).containsExactly(new StoreHealth.Damage(APP, 1, List.of("src/a")));

    Files.writeString(stored, sound, ISO_8859_1);
    audit.round(now.plus(Duration.ofHours(26)));
    assertThat(known(server)).isEmpty();
  }

  private void damage() throws IOException {
    Files.writeString(stored, sound.replace("\n19\n", "\n91\n"), ISO_8859_1);
  }

  private static List<StoreHealth.Damage> known(Server server) {
    return new DamageRecord(server.database).summary();
  }
}
