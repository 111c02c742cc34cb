package weft.history.snapshots;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.history.checkin.Server.APP;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.bucket.Bucket;
import weft.files.Sha256;
import weft.history.checkin.Server;
import weft.history.imports.ImportSessions;
import weft.history.large.UnusedUploads;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.history.ImportEnd;
import weft.protocol.history.ImportReport;
import weft.protocol.history.Snapshot;
import weft.scratch.Sequences;
import weft.service.database.Database;
import weft.testing.servers.Engine;
import weft.testing.servers.S3Server;

/** The contract of both kinds of storage, on both databases. */
@ParameterizedClass
@CsvSource({"SQLITE,false", "POSTGRESQL,true"})
class ObjectStoreTest {
  @Parameter(0)
  Engine engine;

  @Parameter(1)
  boolean inBucket;

  @TempDir Path scratch;
  private Server server;
  private String first;

  @BeforeEach
  void start() throws Exception {
    server = new Server(engine, scratch, bucket(inBucket));
    server.importTree(Map.of("a", "a1\n", "SCCS/s.junk", "junk"));
    first = Sha256.of(server.export(APP).get("SCCS/s.a").getBytes(ISO_8859_1));
  }

  @Test
  void aReplacedSFileGoesAndAllThatIsNamedStays() throws IOException {
    server.checkIn(Map.of("a", "a2\n"));
    Map<String, String> before = server.export(APP);

    assertThat(survives(first)).isFalse();
    assertThat(server.export(APP)).isEqualTo(before);
    assertThat(server.cat("a", "1.1")).isEqualTo("a1\n");
  }

  @Test
  void aSnapshotKeepsItsChangesetAndObjectsUntilItIsReleased() throws IOException {
    UUID id = UUID.randomUUID();
    Snapshot made = server.snapshots.make(id, APP);
    server.checkIn(Map.of("a", "a2\n"));

    assertThat(server.snapshots.make(id, APP)).isEqualTo(made);
    List<Snapshot.Member> files = Sequences.stream(server.snapshots.files(id)).toList();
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
  void aRunningReadOnAnotherReplicaKeepsWhatItMayHaveSeen() throws IOException {
    ObjectStore replica = new ObjectStore(server.database, server.store, server.bucket, 0);
    try (Lease _ = replica.lease()) {
      server.checkIn(Map.of("a", "a2\n"));
      assertThat(survives(first, replica)).isTrue();
    }
    assertThat(survives(first)).as("until the replica has reported").isTrue();
    assertThat(survives(first, replica)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aCondemnedObjectThatARunningCheckinWritesAgainStays(int rounds) throws IOException {
    String sha256;
    try (Lease lease = server.objects.lease()) {
      sha256 = write(lease);
    }
    for (int round = 0; round < rounds; round++) {
      collect();
    }
    server.objects.report();

    try (Lease lease = server.objects.lease()) {
      write(lease);
      assertThat(survives(sha256)).isTrue();
    }
  }

  @Test
  void theStorageOfAnotherDatabaseAndAnEmptyOneAreRefused() throws Exception {
    assertThatThrownBy(
            () ->
                new ObjectStore(
                    Database.open(engine.newDatabase(scratch)), server.store, server.bucket, 0))
        .hasMessageContaining("the s-files of another database");
    assertThatThrownBy(
            () ->
                new ObjectStore(server.database, scratch.resolve("unmounted"), bucket(inBucket), 0))
        .hasMessageContaining("does not hold this database's s-files");
  }

  @Test
  void aBackupMovesEverythingToTheOtherDatabaseAndStorageOrNothing() throws Exception {
    server.checkIn(Map.of("a", "a2\n", "binary", "\0"));
    ByteArrayOutputStream backup = new ByteArrayOutputStream();
    BundleWriter bundle = new BundleWriter(backup);
    new HistoryStore(server.database, server.objects).backUp(bundle);
    bundle.finish();
    Server other =
        new Server(
            engine == Engine.SQLITE ? Engine.POSTGRESQL : Engine.SQLITE,
            scratch,
            bucket(!inBucket));
    HistoryStore target = new HistoryStore(other.database, other.objects);

    assertThatThrownBy(
            () ->
                target.load(
                    new BundleReader(
                        new ByteArrayInputStream(
                            backup
                                .toString(ISO_8859_1)
                                .replace("a2\n", "2a\n")
                                .getBytes(ISO_8859_1)))))
        .hasMessageContaining("they are damaged");
    assertThat(other.database.read(ProjectTables::all)).isEmpty();
    target.load(new BundleReader(new ByteArrayInputStream(backup.toByteArray())));

    assertThat(other.export(APP)).isEqualTo(server.export(APP));
    assertThat(other.checkIn(Map.of("a", "a3\n")).number()).isEqualTo(3);
  }

  @Test
  void scratchSpaceThatCannotBeWrittenIsNotTakenForDamage() throws IOException {
    try (Lease lease = server.objects.lease()) {
      Path folder = lease.newScratchFile().getParent();
      Files.delete(folder);
      Files.createFile(folder);

      if (inBucket) {
        assertThatThrownBy(() -> lease.isSound(first))
            .hasMessageContaining("object storage failed");
      } else {
        assertThat(lease.isSound(first)).isTrue();
      }
    }
  }

  private void collect() throws IOException {
    new Collector(
            server.database, server.objects, new UnusedUploads(server.database, Duration.ofDays(3)))
        .collect();
  }

  static Optional<Bucket> bucket(boolean wanted) throws Exception {
    return wanted
        ? Optional.of(
            new Bucket(
                "s3://" + S3Server.BUCKET + "/" + UUID.randomUUID(), S3Server.shared()::setting))
        : Optional.empty();
  }

  private static String write(Lease lease) throws IOException {
    String sha256 =
        lease.stage(Files.writeString(lease.newScratchFile(), "the same bytes")).sha256();
    lease.publish();
    return sha256;
  }

  private boolean survives(String sha256, ObjectStore... reporting) throws IOException {
    for (int round = 0; round < 4; round++) {
      Stream.of(reporting).forEach(ObjectStore::report);
      collect();
    }
    try (Lease lease = server.objects.lease()) {
      return Files.exists(lease.file(sha256));
    }
  }

  @Test
  void whatAnUnfinishedImportHasReceivedIsNotCollected() throws IOException {
    ImportSessions.Session session =
        new ImportSessions(server.database).resumeOrBegin(new ProjectName("later"), "user1", false);
    server.importer().add(session, Server.bundle(Map.of("waiting", "text")));

    for (int round = 0; round < 4; round++) {
      collect();
    }

    assertThat(
            server
                .importer()
                .finish(
                    session,
                    ZoneOffset.UTC,
                    false,
                    new ImportEnd(null, new ImportReport.Logins(Map.of())))
                .checked())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4, 20})
  void aCheckinOfAnyNumberOfFilesLeavesNoScratchFile(int count) throws IOException {
    Map<String, String> files = new HashMap<>();
    for (int n = 0; n < count; n++) {
      files.put("new" + n, "text " + n + "\n");
    }

    server.checkIn(files);

    for (Map.Entry<String, String> file : files.entrySet()) {
      assertThat(server.cat(file.getKey(), "1.1")).isEqualTo(file.getValue());
    }
    try (Stream<Path> left =
        Files.find(
            server.store.resolve("scratch"), 2, (path, _) -> !path.toString().endsWith(".lock"))) {
      assertThat(left).as("the root, and this process's folder").hasSize(2);
    }
  }
}
