package weft.history.snapshots;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static weft.history.checkin.Server.APP;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
import weft.history.checkin.Server;
import weft.history.objects.Lease;
import weft.protocol.history.Snapshot;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class CollectorTest {
  @Parameter Engine engine;
  private Server server;
  private String first;

  @BeforeEach
  void start(@TempDir Path scratch) throws IOException {
    server = new Server(engine, scratch);
    server.importTree(Map.of("a", "a1\n", "SCCS/s.junk", "junk"));
    first = Sha256.of(server.export(APP).get("SCCS/s.a").getBytes(ISO_8859_1));
  }

  @Test
  void aReplacedSFileGoesAndAllThatIsNamedStays() throws IOException {
    server.checkIn(Map.of("a", "a2\n"));
    Map<String, String> before = server.export(APP);

    assertThat(survives(first)).isFalse();
    assertThat(server.export(APP)).isEqualTo(before);
  }

  @Test
  void aSnapshotKeepsItsChangesetAndObjectsUntilItIsReleased() throws IOException {
    UUID id = UUID.randomUUID();
    Snapshot.Summary made = server.snapshots.make(id, APP);
    server.checkIn(Map.of("a", "a2\n"));

    assertThat(server.snapshots.make(id, APP)).isEqualTo(made);
    List<Snapshot.Member> files = server.snapshots.get(id).files();
    assertThat(files)
        .extracting(Snapshot.Member::location)
        .containsExactly("SCCS/s.a", "SCCS/weft/attic/kept/SCCS/s.junk", "SCCS/weft/log");
    assertThat(files.getFirst().sha256()).isEqualTo(first);
    for (Snapshot.Member file : files) {
      assertThat(survives(file.sha256())).isTrue();
    }

    server.snapshots.release(id);
    assertThat(survives(first)).isFalse();
  }

  @Test
  void aRunningReadKeepsWhatItMayHaveSeen() throws IOException {
    try (Lease _ = server.objects.lease()) {
      server.checkIn(Map.of("a", "a2\n"));
      assertThat(survives(first)).isTrue();
    }
    assertThat(survives(first)).isFalse();
  }

  @Test
  void aCondemnedObjectThatARunningCheckinWritesAgainStays() throws IOException {
    String sha256;
    try (Lease lease = server.objects.lease()) {
      sha256 = write(lease);
    }
    new Collector(server.database, server.objects).collect();

    try (Lease lease = server.objects.lease()) {
      write(lease);
      assertThat(survives(sha256)).isTrue();
    }
  }

  private static String write(Lease lease) throws IOException {
    String sha256 =
        lease.stage(Files.writeString(lease.newScratchFile(), "the same bytes")).sha256();
    lease.publish();
    return sha256;
  }

  private boolean survives(String sha256) throws IOException {
    for (int round = 0; round < 3; round++) {
      new Collector(server.database, server.objects).collect();
    }
    try (Lease lease = server.objects.lease()) {
      return Files.exists(lease.file(sha256));
    }
  }
}
