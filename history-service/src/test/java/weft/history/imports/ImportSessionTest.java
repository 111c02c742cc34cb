package weft.history.imports;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.history.checkin.Server;
import weft.history.objects.Lease;
import weft.history.projects.ProjectTables;
import weft.model.ProjectName;
import weft.protocol.Scope;
import weft.protocol.history.ImportEnd;
import weft.protocol.history.ImportFile;
import weft.protocol.history.ImportReport;
import weft.scratch.Sequences;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class ImportSessionTest {
  private static final ProjectName APP = Server.APP;

  @Parameter Engine engine;
  @TempDir Path scratch;
  private Server server;
  private ImportSessions sessions;

  @BeforeEach
  void start() throws IOException {
    server = new Server(engine, scratch);
    sessions = new ImportSessions(server.database);
  }

  @Test
  void anImportIsResumedByItsUserAloneAndShowsNothingUntilItEnds() throws IOException {
    ImportSessions.Session first = begin();
    add(first, Map.of("a", "old", "gone", "x"));

    ImportSessions.Session again = begin();
    add(again, Map.of("a", "new", "dir/b", "b"));
    sessions.remove(again, List.of("gone"));

    assertThat(again).isEqualTo(first);
    assertThat(sessions.resumeOrBegin(APP, "user2", false)).isNotEqualTo(first);
    assertThatThrownBy(() -> sessions.require(first.id(), APP, "user2", false))
        .hasMessageContaining("is not yours");
    assertThatThrownBy(() -> sessions.require(first.id(), APP, "user1", true))
        .hasMessageContaining("is not yours");
    assertThat(server.database.read(ProjectTables::all)).isEmpty();
    assertThat(end(again, null).checked()).isEqualTo(2);
    assertThat(server.tree(APP)).containsOnlyKeys("a", "dir/b");
    assertThat(server.cat("a", null)).isEqualTo("new");
    assertThat(rows("import_file")).isZero();
  }

  @Test
  void filesThatAreNotTheTreesAreNotPublished() throws IOException {
    ImportSessions.Session session = begin();
    add(session, Map.of("a", "a"));
    String digest = ImportFile.digestOf(Sequences.map(sessions.files(session), SourceFile::sent));
    add(session, Map.of("stray", "x"));

    assertThatThrownBy(() -> end(session, digest))
        .hasMessageContaining("are not those of the tree");
    sessions.remove(session, List.of("stray"));
    assertThat(end(session, digest).plainFiles()).isEqualTo(1);
  }

  @Test
  void aFileThatDoesNotReadBackStopsTheImportAndIsAskedForAgain() throws IOException {
    ImportSessions.Session session = begin();
    add(session, Map.of("a", "a", "b", "b"));
    try (Lease lease = server.objects.lease()) {
      Files.delete(lease.file(sessions.files(session).iterator().next().object().sha256()));
    }

    assertThatThrownBy(() -> end(session, null))
        .hasMessageContaining("copy of a does not read back");
    assertThat(server.database.read(ProjectTables::all)).isEmpty();
    assertThat(sessions.files(session)).map(SourceFile::location).containsExactly("b");
  }

  @Test
  void aLargeProjectIsWrittenInManyTransactionsAndAppearsInTheLast() throws IOException {
    ImportSessions.Session session = begin();
    add(session, manyFiles());
    Set<Integer> hiddenSizes = new HashSet<>();
    server.database.afterEachWrite(
        () -> {
          if (server.database.read(ProjectTables::all).isEmpty()) {
            hiddenSizes.add(rows("entry"));
            assertThat(server.log.recent(Scope.ALL, 9)).isEmpty();
            assertThatThrownBy(() -> server.read(ProjectTables::lockHead))
                .hasMessageContaining("there is no project");
          } else {
            assertThat(rows("entry")).isEqualTo(1200);
          }
        });

    end(session, null);

    assertThat(hiddenSizes).contains(0, 500, 1200);
    assertThat(server.tree(APP)).hasSize(1200);
    assertThat(server.log.whole(APP, 1).changes())
        .map(change -> change.entry().path().value())
        .containsExactlyElementsOf(manyFiles().keySet());
  }

  @Test
  void whatAKilledServerHadWrittenIsReplacedByTheNextTryOrDeletedLater() throws IOException {
    ImportSessions.Session session = begin();
    add(session, manyFiles());
    AtomicBoolean killing = new AtomicBoolean(true);
    server.database.afterEachWrite(
        () -> {
          if (killing.get() && rows("entry") > 0) {
            throw new LinkageError("killed");
          }
        });
    assertThatThrownBy(() -> end(session, null)).hasMessage("killed");

    killing.set(false);
    assertThatThrownBy(() -> server.importTree(Map.of("other", "x")))
        .hasMessageContaining("exists already");

    new ImportCleanUp(server.database).run(Instant.now().plus(Duration.ofHours(1)));
    assertThat(Stream.of("project", "sfile", "revision", "changeset", "file_change", "entry"))
        .map(this::rows)
        .containsOnly(0);

    killing.set(true);
    assertThatThrownBy(() -> end(session, null)).hasMessage("killed");
    killing.set(false);
    assertThat(end(session, null).plainFiles()).isEqualTo(1200);
    assertThat(server.tree(APP)).hasSize(1200);
  }

  @Test
  void anImportThatNobodyResumesIsGivenUp() throws IOException {
    ImportSessions.Session session = begin();
    add(session, Map.of("a", "a"));

    new ImportCleanUp(server.database).run(Instant.now().plus(Duration.ofDays(2)));
    assertThat(rows("import_file")).isEqualTo(1);
    new ImportCleanUp(server.database).run(Instant.now().plus(Duration.ofDays(4)));
    assertThat(rows("import_file")).isZero();
    assertThatThrownBy(() -> add(session, Map.of("b", "b"))).hasMessageContaining("has ended");
  }

  private static SortedMap<String, String> manyFiles() {
    SortedMap<String, String> files = new TreeMap<>();
    IntStream.range(0, 1200).forEach(i -> files.put("d" + i % 7 + "/f" + i, "text " + i % 3));
    return files;
  }

  private ImportSessions.Session begin() {
    return sessions.resumeOrBegin(APP, "user1", false);
  }

  private void add(ImportSessions.Session session, Map<String, String> files) throws IOException {
    server.importer().add(session, Server.bundle(files));
  }

  private ImportReport end(ImportSessions.Session session, String digest) throws IOException {
    return server
        .importer()
        .finish(
            session,
            ZoneOffset.UTC,
            false,
            new ImportEnd(digest, new ImportReport.Logins(Map.of())));
  }

  private int rows(String table) {
    return server.database.read(
        sql -> sql.select("select count(*) from " + table).mapTo(Integer.class).one());
  }
}
