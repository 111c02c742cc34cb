package weft.history.snapshots;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static weft.history.checkin.Server.APP;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import weft.chunks.ChunkException;
import weft.chunks.PackIndex;
import weft.chunks.PackWriter;
import weft.chunks.Range;
import weft.chunks.RangeList;
import weft.chunks.Scan;
import weft.files.Sha256;
import weft.history.audit.Audit;
import weft.history.audit.DamageRecord;
import weft.history.checkin.Server;
import weft.history.imports.Importer;
import weft.history.large.ChunkResource;
import weft.history.large.UnusedUploads;
import weft.history.objects.Lease;
import weft.history.projects.Contents;
import weft.history.projects.ProjectReaders;
import weft.history.projects.ProjectTables;
import weft.history.rules.Rules;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.FolderScope;
import weft.protocol.Payload;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.history.AuditReport;
import weft.protocol.history.FileRules;
import weft.protocol.history.ImportReport;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.history.Snapshot;
import weft.sccs.Fingerprint;
import weft.sccs.tree.Pointers;
import weft.sccs.tree.TreeLayout;
import weft.testing.Command;
import weft.testing.Needs;
import weft.testing.servers.Engine;

/** Revisions in chunks, in both kinds of storage and on both databases. */
@ParameterizedClass
@CsvSource({"SQLITE,false", "POSTGRESQL,true"})
class LargeRevisionsTest {
  private static final int MIB = 1 << 20;

  @Parameter(0)
  Engine engine;

  @Parameter(1)
  boolean inBucket;

  @TempDir Path scratch;

  private final Random random = new Random(1);
  private final String first = noise(4 * MIB);
  private final String second = inserted(first);
  private Server server;
  private ChunkResource routes;

  @BeforeEach
  void start() throws Exception {
    server = new Server(engine, scratch, ObjectStoreTest.bucket(inBucket));
    routes =
        new ChunkResource(
            server.database,
            server.objects,
            new ProjectReaders(server.database, () -> FolderScope.ALL),
            () -> "user1");
    server.importTree(Map.of("board", first, "a", "a1\n"));
  }

  @Test
  void anEditAndACopyCostOnlyTheirNewChunks() throws IOException {
    long before = packBytes();
    server.checkIn(Map.of("board", second, "copy", first));

    assertThat(before).isBetween(4L * MIB, 4L * MIB + 10_000);
    assertThat(packBytes() - before).isBetween(1000L, 500_000L);
    assertSame(server.cat("board", "1.1"), first);
    assertSame(server.cat("board", "1.2"), second);
    assertSame(server.cat("copy", null), first);
    assertThat(server.tree(APP).get("board").text()).isFalse();
    assertThat(faults()).isEmpty();
  }

  @Test
  void aNewBuildIsStoredAgainstTheOldOneAndNeedsItsPacksFromThenOn() throws Exception {
    long before = packBytes();
    String rebuilt =
        first
            .replace("\0\1", "\1\0\0")
            .replace("\2\3", "\3\2")
            .replace("\4\5", "\5")
            .replace("\6\7", "\7\7");
    server.checkIn(Map.of("board", rebuilt));
    assertThat(packBytes() - before).isBetween(1L, 200_000L);
    new UnusedUploads(server.database, Duration.ZERO).expire(Instant.now().plusSeconds(1));
    survives(Sha256.of(new byte[0]));
    assertSame(server.cat("board", null), rebuilt);
    Map<String, String> tree = snapshot();
    String base = rangesOf(first).getFirst().pack();
    assertThat(new DamageRecord(server.database).found(base)).containsExactly("board of app");

    damage(base);
    server.checkIn(Map.of("again", rebuilt + "!"));
    assertSame(server.cat("again", null), rebuilt + "!");
    assertThat(faults()).map(AuditReport.Fault::sid).containsExactly(Sid.FIRST, Sid.parse("1.2"));

    server = new Server(engine, scratch, ObjectStoreTest.bucket(inBucket));
    server.importTree(tree);
    assertSame(server.cat("board", null), rebuilt);
    assertThat(snapshot().equals(tree)).as("the same files").isTrue();
  }

  @Test
  void textAndSmallFilesStayInTheirSFiles() throws IOException {
    long before = packBytes();
    server.checkIn(Map.of("text", "a line\n".repeat(MIB), "small", noise(MIB - 1)));

    assertThat(packBytes()).isEqualTo(before);
  }

  @Test
  void csscGetsEveryRevisionOfAnExportAndItImportsWithTheSameDigest() throws IOException {
    server.make(Ref.Kind.BRANCH, "side", null);
    String onSide = inserted(first);
    String last = inserted(second);
    server.checkIn(Map.of("board", second));
    server.diverge("side", "board");
    server.on("side").write("board", onSide).commit();
    server.checkIn(Map.of("board", "now a text\n"));
    server.checkIn(Map.of("board", last));

    Map<String, String> tree = server.export(APP);

    long history = server.tree(APP).get("board").history();
    String oldest = TreeLayout.inAttic(history, 1, "board");
    assertThat(tree)
        .containsOnlyKeys(
            "SCCS/s.a",
            "SCCS/s.board",
            oldest,
            TreeLayout.inAttic(history, 2, "board"),
            TreeLayout.LOG);
    assertSame(get(tree.get(oldest), "1.1"), first);
    assertSame(get(tree.get(oldest), "1.2"), second);
    assertSame(get(tree.get(oldest), "1.1.1.1"), onSide);
    assertSame(get(tree.get("SCCS/s.board"), "1.4"), last);
    assertThat(server.importTree(new ProjectName("again"), ZoneOffset.UTC, tree).project().digest())
        .isEqualTo(server.read(ProjectTables::head).digest());
  }

  @Test
  void anImportedSFileStaysAsItIsAndItsNextRevisionIsInChunks() throws Exception {
    String sFile = server.export(APP).get("SCCS/s.board");
    server = new Server(engine, scratch, ObjectStoreTest.bucket(inBucket));
    server.importTree(Map.of("SCCS/s.board", sFile));
    assertThat(packBytes()).isZero();

    server.checkIn(Map.of("board", second));

    assertThat(packBytes()).isGreaterThan(4L * MIB);
    assertSame(snapshot().get(TreeLayout.inAttic(1, 1, "board")), sFile);
    assertSame(server.cat("board", "1.1"), first);
    assertSame(server.cat("board", "1.2"), second);
  }

  @Test
  void aRepeatedImportDoesNotPutPointersInPlaceOfContents() throws Exception {
    String plain = server.export(APP).get("SCCS/s.board");
    server.checkIn(Map.of("board", second));
    Map<String, String> later = snapshot();
    later.keySet().removeAll(Set.of(TreeLayout.LOG, "SCCS/s.a"));
    server = new Server(engine, scratch, ObjectStoreTest.bucket(inBucket));
    server.importTree(Map.of("SCCS/s.board", plain));

    ImportReport report =
        server.importTree(new Importer.Request(APP, "user1", ZoneOffset.UTC, true, false), later);

    assertThat(report.leftOut())
        .singleElement()
        .satisfies(note -> assertThat(note.cause()).startsWith("its revisions are in chunks"));
    assertSame(server.cat("board", "1.1"), first);
  }

  @Test
  void aFileThatReadsLikeAPointerIsJustThatText() throws IOException {
    String pointer =
        new String(
            Pointers.text(new Fingerprint(Sha256.of(bytes(first)), first.length())), ISO_8859_1);
    server.checkIn(Map.of("board", pointer, "other", pointer));

    assertThat(server.cat("board", "1.2")).isEqualTo(pointer);
    assertThat(get(server.export(APP).get("SCCS/s.other"), "1.1")).isEqualTo(pointer);
    assertThat(
            server
                .importTree(new ProjectName("again"), ZoneOffset.UTC, snapshot())
                .project()
                .digest())
        .isEqualTo(server.read(ProjectTables::head).digest());
  }

  @Test
  void rulesHoldOnAHistoryInChunks() throws IOException {
    Rules rules = new Rules(server.database, server.objects);
    rules.change(
        APP,
        "user1",
        new ProjectPath("board"),
        null,
        new FileRules(List.of(), List.of(), null, null, true, false));

    assertThatThrownBy(() -> server.checkIn(Map.of("board", second))).hasMessageContaining("MR");
    server.on("trunk").write("board", second).withMr("7").commit();
    assertSame(get(server.export(APP).get("SCCS/s.board"), "1.2"), second);
  }

  @Test
  void aSnapshotHasEachChunkOnceAndImportsInThatForm() throws Exception {
    server.checkIn(Map.of("board", second));
    Map<String, String> tree = snapshot();
    Project head = server.read(ProjectTables::head);
    assertThat(tree.values().stream().mapToLong(String::length).sum())
        .isLessThan(4L * MIB + 500_000);
    server = new Server(engine, scratch, ObjectStoreTest.bucket(inBucket));

    String pack =
        tree.keySet().stream()
            .filter(name -> name.startsWith(TreeLayout.PACKS))
            .findFirst()
            .orElseThrow();
    Map<String, String> lacking = new TreeMap<>(tree);
    lacking.remove(pack);
    assertThatThrownBy(() -> server.importTree(lacking))
        .hasMessage("SCCS/s.board: a revision is stored in chunks, and the tree lacks " + pack);
    lacking.put(pack, tree.get(pack).substring(1));
    assertThatThrownBy(() -> server.importTree(lacking))
        .hasMessageContaining(pack + ": it does not match the SHA-256 that is its name");

    assertThat(server.importTree(tree).project()).isEqualTo(head);
    assertThat(snapshot().equals(tree)).as("the same files").isTrue();
    long before = packBytes();
    server.checkIn(Map.of("board", inserted(second)));
    assertThat(packBytes() - before).isLessThan(500_000);
  }

  @Test
  void anSFileOfPointersWithoutItsChunksIsNotImportedAsText() throws IOException {
    ImportReport report =
        server.importTree(
            new ProjectName("bare"),
            ZoneOffset.UTC,
            Map.of("a", "1\n", "SCCS/s.board", snapshot().get("SCCS/s.board")));

    assertThat(report.unreadable())
        .singleElement()
        .satisfies(
            note -> assertThat(note.cause()).contains("stored in chunks, and the tree lacks"));
    assertThat(server.tree(new ProjectName("bare"))).containsOnlyKeys("a");
  }

  @Test
  void aDamagedChunkIsNamedByTheRevisionsThatNeedItAndTheNextCheckinSendsItAgain()
      throws Exception {
    server.checkIn(Map.of("board", first.substring(MIB / 2), "copy", first));
    String pack = rangesOf(first).getFirst().pack();
    damage(pack);

    String cause =
        "it needs chunk "
            + Scan.of(new ByteArrayInputStream(bytes(first))).chunks().getFirst().digest()
            + " of pack "
            + pack
            + ", which is damaged";
    assertThat(faults())
        .containsExactlyInAnyOrder(
            new AuditReport.Fault("board", Sid.FIRST, cause),
            new AuditReport.Fault("copy", Sid.FIRST, cause));
    assertThat(new DamageRecord(server.database).found(pack))
        .containsExactlyInAnyOrder("board of app", "copy of app");
    assertThat(
            new ChunkResource(
                    server.database,
                    server.objects,
                    new ProjectReaders(server.database, () -> FolderScope.ALL),
                    () -> "user1")
                .missingChunks(
                    APP, payload(Scan.of(new ByteArrayInputStream(bytes(first))).digests())))
        .contains(0);
    assertThatThrownBy(() -> server.cat("copy", null))
        .hasMessageContaining("history of copy is damaged at 1.1");
    assertSame(server.cat("board", "1.2"), first.substring(MIB / 2));

    server.checkIn(Map.of("third", first));
    assertSame(server.cat("copy", null), first);
  }

  @Test
  void anUploadThatIsNeverCheckedInIsKeptForThreeDaysAndThenCollected() throws IOException {
    long before = packBytes();
    String abandoned = noise(2 * MIB);
    upload(abandoned);
    String pack = rangesOf(abandoned).getFirst().pack();
    UnusedUploads uploads = new UnusedUploads(server.database, Duration.ofDays(3));

    uploads.expire(Instant.now().plus(Duration.ofDays(2)));
    assertThat(survives(pack)).isTrue();
    assertThat(snapshot()).doesNotContainKey(TreeLayout.PACKS + pack);
    uploads.expire(Instant.now().plus(Duration.ofDays(4)));

    assertThat(survives(pack)).isFalse();
    assertThat(packBytes()).isEqualTo(before);
    assertThat(
            server.database.<Long, RuntimeException>read(
                sql ->
                    sql.select("select count(*) from chunk where pack = ?", pack)
                        .mapTo(Long.class)
                        .one()))
        .isZero();
    assertSame(server.cat("board", null), first);
  }

  @Test
  void anUploadThatExpiresJustBeforeItsCommitIsRefused() throws IOException {
    server.sealer =
        _ -> new UnusedUploads(server.database, Duration.ZERO).expire(Instant.now().plusSeconds(1));

    assertThatThrownBy(() -> server.checkIn(Map.of("board", second)))
        .hasMessage("the upload of board has expired");
    assertSame(server.cat("board", null), first);
  }

  @Test
  void checkinsThatRaceTheCollectorLoseNoChunk() throws Exception {
    Collector collector =
        new Collector(
            server.database,
            server.objects,
            new UnusedUploads(server.database, Duration.ofMillis(150)));
    AtomicBoolean over = new AtomicBoolean();
    Map<String, String> committed = new TreeMap<>();
    try (ExecutorService threads = Executors.newCachedThreadPool()) {
      Future<Integer> deleted =
          threads.submit(
              () -> {
                int count = 0;
                while (!over.get() || count == 0) {
                  count += collector.collect();
                }
                return count;
              });
      try {
        while (committed.size() < 8) {
          // Its chunks are on their way out when the check-in brings them again.
          String content = noise(MIB);
          try {
            upload(content);
            Thread.sleep(random.nextInt(300));
            committed.put(
                server
                    .checkIn(Map.of("board", content))
                    .changes()
                    .getFirst()
                    .entry()
                    .sid()
                    .toString(),
                content);
          } catch (ChunkException _) {
            // They expired three times running.
          } catch (ProblemException e) {
            assertThat(e.problem().is(ServerReason.CHUNKS_MISSING)).as(e.getMessage()).isTrue();
          }
        }
      } finally {
        over.set(true);
      }
      assertThat(deleted.get()).isPositive();
    }
    survives(Sha256.of(new byte[0]));
    assertThat(faults()).isEmpty();
    for (Map.Entry<String, String> revision : committed.entrySet()) {
      assertSame(server.cat("board", revision.getKey()), revision.getValue());
    }
  }

  @Test
  void aBackupMovesChunksToTheOtherDatabaseAndStorage() throws Exception {
    ByteArrayOutputStream backup = new ByteArrayOutputStream();
    BundleWriter bundle = new BundleWriter(backup);
    new HistoryStore(server.database, server.objects).backUp(bundle);
    bundle.finish();
    long before = packBytes();
    server =
        new Server(
            engine == Engine.SQLITE ? Engine.POSTGRESQL : Engine.SQLITE,
            scratch,
            ObjectStoreTest.bucket(!inBucket));

    new HistoryStore(server.database, server.objects)
        .load(new BundleReader(new ByteArrayInputStream(backup.toByteArray())));

    server.checkIn(Map.of("board", second));
    assertSame(server.cat("board", "1.1"), first);
    assertThat(packBytes() - before).isLessThan(500_000);
  }

  @Test
  void theLocalCopiesOfABucketStayWithinTheirBound() throws IOException {
    assertSame(server.cat("board", null), first);

    try (Stream<Path> files = Files.walk(server.store.resolve("scratch"))) {
      assertThat(files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum())
          .isBetween(inBucket ? MIB : 0L, inBucket ? Server.CACHE_BYTES : 0);
    }
  }

  @Test
  void badPacksAndListsAreRefusedByName() throws IOException {
    byte[] pack = bytes(snapshot().get(TreeLayout.PACKS + rangesOf(first).getFirst().pack()));
    byte[] digests = Scan.of(new ByteArrayInputStream(bytes(first))).digests();
    assertThatThrownBy(() -> routes.addPack(APP, payload(Arrays.copyOf(pack, 5000))))
        .hasMessageStartingWith("the pack is refused: it is cut short");
    assertThatThrownBy(() -> routes.addPack(APP, payload(new byte[PackIndex.MOST_PACK_BYTES + 1])))
        .hasMessage("the pack is over 32 MiB");
    pack[100] ^= 1;
    assertThatThrownBy(() -> routes.addPack(APP, payload(pack)))
        .hasMessageMatching("the pack is refused: chunk .* does not match its SHA-256");
    assertThatThrownBy(
            () -> routes.addLargeContent(APP, first.length() + 1, null, payload(digests)))
        .hasMessage("the content is refused: its chunks are shorter than it is");
    assertThatThrownBy(() -> routes.addLargeContent(APP, (64L << 30) + 1, null, payload(digests)))
        .hasMessage("the content is over 64 GiB");
    assertThatThrownBy(
            () -> routes.addLargeContent(APP, first.length(), null, payload(new byte[33])))
        .hasMessageContaining("ends inside a SHA-256");
    assertThatThrownBy(() -> upload("a line\n".repeat(MIB)))
        .hasMessageContaining("belongs in an s-file");
  }

  @Test
  void anotherProjectCanNeitherLearnOfAChunkNorClaimIt() throws IOException {
    ProjectName other = new ProjectName("other");
    server.importTree(other, ZoneOffset.UTC, Map.of("a", "1\n"));
    Scan scan = Scan.of(new ByteArrayInputStream(bytes(first)));

    assertThat(routes.missingChunks(APP, payload(scan.digests()))).isEmpty();
    assertThat(routes.missingChunks(other, payload(scan.digests()))).hasSameSizeAs(scan.chunks());
    assertThatThrownBy(
            () -> routes.addLargeContent(other, scan.size(), null, payload(scan.digests())))
        .hasMessageContaining("lacks some");
  }

  /** A new process takes the server's place, since a cache would hide it. */
  private void damage(String pack) throws IOException {
    byte[] bytes = bytes(snapshot().get(TreeLayout.PACKS + pack));
    bytes[100] ^= 1;
    if (inBucket) {
      server.bucket.orElseThrow().put("sha256/" + pack, bytes);
    } else {
      Files.write(server.store.resolve("sha256/" + pack.substring(0, 2) + "/" + pack), bytes);
    }
    server = server.restarted();
  }

  private void upload(String content) throws IOException {
    try (FileChannel file =
        FileChannel.open(Files.write(scratch.resolve("upload"), bytes(content)))) {
      Scan scan = Scan.of(new ByteArrayInputStream(bytes(content)));
      ByteArrayOutputStream pack = new ByteArrayOutputStream();
      PackWriter.pack(file, scan.chunks(), pack);
      routes.addPack(APP, payload(pack.toByteArray()));
      assertThat(routes.addLargeContent(APP, scan.size(), null, payload(scan.digests())).sha256())
          .isEqualTo(Sha256.of(bytes(content)));
    }
  }

  private List<Range> rangesOf(String content) throws IOException {
    List<Range> ranges = new ArrayList<>();
    try (Lease lease = server.objects.lease();
        RangeList list =
            lease.openRangeList(
                new Contents(server.database)
                    .rangeListOf(APP, Sha256.of(bytes(content)))
                    .orElseThrow())) {
      for (Range range; (range = list.next()) != null; ) {
        ranges.add(range);
      }
    }
    return ranges;
  }

  /** The files that a disc would have. */
  private Map<String, String> snapshot() throws IOException {
    UUID id = UUID.randomUUID();
    server.snapshots.make(id, APP);
    Map<String, String> files = new TreeMap<>();
    try (Lease lease = server.objects.lease()) {
      for (Snapshot.Member file : server.snapshots.files(id)) {
        files.put(file.location(), Files.readString(lease.file(file.sha256()), ISO_8859_1));
      }
    }
    server.snapshots.release(id);
    return files;
  }

  private List<AuditReport.Fault> faults() throws IOException {
    try (Lease lease = server.objects.lease()) {
      return new Audit(server.database, APP, lease).page(0).faults();
    }
  }

  private boolean survives(String sha256) throws IOException {
    for (int round = 0; round < 4; round++) {
      new Collector(
              server.database,
              server.objects,
              new UnusedUploads(server.database, Duration.ofDays(3)))
          .collect();
    }
    try (Lease lease = server.objects.lease()) {
      return Files.exists(lease.file(sha256));
    }
  }

  private long packBytes() {
    return server.database.read(
        sql -> sql.select("select coalesce(sum(size), 0) from pack").mapTo(Long.class).one());
  }

  private String get(String sFile, String sid) throws IOException {
    Path file = Files.write(scratch.resolve("s.file"), bytes(sFile));
    Command.of(Needs.cssc("val"), file).succeed();
    return new String(
        Command.of(Needs.cssc("get"), "-s", "-k", "-p", "-r" + sid, file).succeed().bytes(),
        ISO_8859_1);
  }

  /** By digest, so that a failure does not print megabytes. */
  private static void assertSame(String found, String expected) {
    assertThat(Sha256.of(bytes(found))).isEqualTo(Sha256.of(bytes(expected)));
  }

  private String inserted(String content) {
    int at = random.nextInt(content.length());
    return content.substring(0, at) + noise(1000) + content.substring(at);
  }

  private String noise(int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return new String(bytes, ISO_8859_1);
  }

  private static Payload payload(byte[] bytes) {
    return Payload.of(new ByteArrayInputStream(bytes));
  }

  private static byte[] bytes(String text) {
    return text.getBytes(ISO_8859_1);
  }
}
