package weft.history.checkin;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static weft.history.checkin.Server.APP;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import weft.files.Parallel;
import weft.history.audit.Audit;
import weft.history.objects.Lease;
import weft.history.projects.Contents;
import weft.model.Changeset;
import weft.model.ProjectPath;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.history.AuditReport;
import weft.protocol.history.Checkin;
import weft.protocol.history.CheckinOutcome;
import weft.protocol.history.Ref;
import weft.sccs.tree.TreeLayout;
import weft.testing.Command;
import weft.testing.Needs;
import weft.testing.servers.Engine;

@ParameterizedClass
@EnumSource(Engine.class)
class CheckinTest {
  @Parameter Engine engine;
  @TempDir Path scratch;
  private Server server;

  @BeforeEach
  void start() throws IOException {
    server = new Server(engine, scratch);
    server.importTree(Map.of("a", "a1\n", "b", "b1\n", "dir/c", "c1\n"));
  }

  @Test
  void anyBytesComeBackAsAFirstOrALaterRevisionAndCsscAgrees() throws IOException {
    List<String> contents =
        List.of(
            "nul\0byte\n",
            "no newline",
            "\1I 1\n",
            "crlf\r\n",
            "caf\u00c3\u00a9\n",
            "caf\u00e9\n",
            "",
            "date +%Y%m%d%H%M%S\n");
    for (int n = 0; n < contents.size(); n++) {
      server.checkIn(Map.of("first" + n, contents.get(n), "second" + n, "text\n"));
      server.checkIn(Map.of("second" + n, contents.get(n)));
    }

    Map<String, String> exported = server.export(APP);
    for (int n = 0; n < contents.size(); n++) {
      assertThat(server.cat("second" + n, "1.1")).isEqualTo("text\n");
      assertThat(server.cat("second" + n, "1.2")).isEqualTo(contents.get(n));
      assertThat(server.cat("first" + n, null)).isEqualTo(contents.get(n));
      for (String name : List.of("s.first" + n, "s.second" + n)) {
        Path sFile =
            Files.writeString(scratch.resolve(name), exported.get("SCCS/" + name), ISO_8859_1);
        Command.of(Needs.cssc("val"), sFile).succeed();
        assertThat(Command.of(Needs.cssc("get"), "-k", "-p", sFile).succeed().bytes())
            .asString(ISO_8859_1)
            .isEqualTo(contents.get(n));
      }
    }
  }

  @Test
  void aFullSFileIsLeftAloneAndItsHistoryGoesOnInANewOne() throws IOException {
    for (String letter : List.of("x", "y", "z")) {
      server.checkIn(
          Map.of(
              "a",
              (letter.repeat(1023) + "\n")
                  .repeat((int) (TreeLayout.FULL_PART_BYTES / 3 / 1024) + 1)));
    }
    server.checkIn(Map.of("a", "a3\n"));

    assertThat(server.cat("a", "1.1") + server.cat("a", "1.5")).isEqualTo("a1\na3\n");
    List<Long> sizes =
        server.database.read(
            sql ->
                sql.select("select size from sfile where origin = 'a' order by part")
                    .mapTo(Long.class)
                    .list());
    assertThat(sizes).hasSize(2).last().matches(size -> size < 1000);
  }

  @Test
  void whenTheSecondOfThreeFilesIsOutdatedNoneIsCommitted() throws IOException {
    Server.Pending three = server.prepare(Map.of("a", "a2\n", "b", "mine\n", "dir/c", "c2\n"));
    server.checkIn(Map.of("b", "theirs\n"));
    Map<String, String> before = server.export(APP);

    assertThatThrownBy(() -> server.send(three))
        .hasMessage("b is now at 1.2, but this change was made to 1.1");
    assertThat(server.export(APP)).isEqualTo(before);
  }

  @Test
  void aCheckinThatIsOvertakenAfterItsSealCommitsNothing() throws IOException {
    Server.Pending slow = server.prepare(Map.of("a", "a2\n", "b", "mine\n"));
    whileSealing(() -> server.checkIn(Map.of("b", "theirs\n")));

    assertThatThrownBy(() -> server.send(slow)).hasMessageContaining("b is now at 1.2");
    assertThat(server.cat("a", null) + server.cat("b", null)).isEqualTo("a1\ntheirs\n");
    assertThat(server.outcomes.state(slow.checkin().id())).isEqualTo(CheckinOutcome.State.ABORTED);
  }

  @Test
  void twoCheckinsToOneFileAtOnceOnDifferentBranchesAreBothInItsSFile() throws IOException {
    Server.Pending pending = server.prepare(Map.of("a", "a2\n"));
    server.make(Ref.Kind.BRANCH, "side", null);
    whileSealing(() -> server.on("side").write("a", "side\n").commit());

    server.send(pending);

    assertThat(server.export(APP).get("SCCS/s.a")).contains("\1d D 1.1.1.1 ", "\1d D 1.2 ");
    assertThat(server.cat("a", null) + server.cat("a", "side", null)).isEqualTo("a2\nside\n");
  }

  @Test
  void twoBranchesThatPickOneSidInDifferentSFilesBothKeepTheirRevision() throws IOException {
    server.make(Ref.Kind.BRANCH, "one", null);
    server.make(Ref.Kind.BRANCH, "two", null);
    whileSealing(() -> server.on("two").write("a", "binary\0").commit());

    server.on("one").write("a", "text\n").commit();

    assertThat(server.cat("a", "1.1.1.1") + server.cat("a", "1.1.2.1")).isEqualTo("binary\0text\n");
  }

  @Test
  void retriesCommitOnceAndGetTheSameAnswer() throws IOException {
    Server.Pending pending = server.prepare(Map.of("a", "a2\n"));
    Set<Changeset> answers = ConcurrentHashMap.newKeySet();

    Parallel.forEach(List.of(1, 2, 3, 4), 4, _ -> answers.add(server.send(pending)));

    assertThat(server.changesets(APP)).hasSize(2);
    assertThat(answers).containsExactly(server.changesets(APP).getLast());
  }

  @Test
  void anotherCheckinUnderAUsedIdIsRefusedNotAcknowledged() throws IOException {
    Server.Pending first = server.prepare(Map.of("a", "a2\n"));
    Server.Pending other = server.prepare(Map.of("b", "b2\n"));
    server.send(first);
    Checkin reused =
        new Checkin(
            first.checkin().id(),
            other.checkin().workspace(),
            null,
            "other",
            other.checkin().files(),
            List.of(),
            null,
            List.of(),
            null);

    assertThatThrownBy(() -> server.send(new Server.Pending(reused, other.contents())))
        .hasMessageContaining("belongs to another check-in");
  }

  @Test
  void anIdThatIsAbortedBeforeOrDuringItsCheckinNeverCommits() {
    Server.Pending before = server.prepare(Map.of("a", "a2\n"));
    Server.Pending during = server.prepare(Map.of("b", "b2\n"));
    assertThat(server.outcomes.settle(before.checkin().id()))
        .isEqualTo(CheckinOutcome.State.ABORTED);
    server.sealer = seal -> server.outcomes.abort(seal.checkin());

    assertThatThrownBy(() -> server.send(before)).hasMessageContaining("was aborted");
    assertThatThrownBy(() -> server.send(during)).hasMessageContaining("was aborted");
    assertThat(server.changesets(APP)).hasSize(1);
  }

  @Test
  void settlingWaitsForARunningCheckin() throws IOException {
    List<CompletableFuture<CheckinOutcome.State>> answers = new ArrayList<>();
    server.sealer =
        seal -> {
          CompletableFuture<CheckinOutcome.State> answer = new CompletableFuture<>();
          Thread settler =
              Thread.ofPlatform()
                  .start(() -> answer.complete(server.outcomes.settle(seal.checkin())));
          while (settler.isAlive() && settler.getState() != Thread.State.WAITING) {
            Thread.onSpinWait();
          }
          answers.add(answer);
        };

    server.checkIn(Map.of("a", "a2\n"));

    assertThat(answers.getFirst().join()).isEqualTo(CheckinOutcome.State.COMMITTED);
  }

  @Test
  void aRefusedSealCommitsNothingAndTheSameIdMayComeAgain() throws IOException {
    Server.Pending pending = server.prepare(Map.of("a", "a2\n"));
    server.sealer =
        _ -> {
          throw Problem.Kind.LOCKED.because("held");
        };
    assertThatThrownBy(() -> server.send(pending)).hasMessage("held");
    assertThat(server.changesets(APP)).hasSize(1);

    server.sealer = _ -> {};
    assertThat(server.send(pending).number()).isEqualTo(2);
  }

  @Test
  void changesetsOfConcurrentCheckinsAreNumberedWithoutGaps() throws IOException {
    Parallel.forEach(
        IntStream.range(0, 24).boxed().toList(),
        6,
        n -> server.checkIn(Map.of("new" + n, n + "\n")));

    assertThat(server.changesets(APP))
        .extracting(Changeset::number)
        .containsExactlyElementsOf(LongStream.rangeClosed(1, 25).boxed().toList());
    assertThat(server.tree(APP).values())
        .extracting(TreeEntry::history)
        .hasSize(27)
        .doesNotHaveDuplicates();
  }

  @Test
  void aNewFileThatNoWorkspaceCouldHoldBesideAnotherIsRefused() {
    for (var files :
        List.of(
            Map.of("A", ""),
            Map.of("dir", ""),
            Map.of("a/x", ""),
            Map.of("DIR/c", ""),
            Map.of("n", "", "N", ""),
            Map.of("m", "", "m/x", ""))) {
      assertThatThrownBy(() -> server.checkIn(files), "%s", files)
          .hasMessageContaining("cannot be added beside");
    }
  }

  @Test
  void contentThatIsMissingOrDoesNotMatchItsDigestIsRefused() {
    Server.Pending pending = server.prepare(Map.of("a", "a2\n"));
    String sha256 = pending.checkin().files().getFirst().sha256();

    assertThatThrownBy(() -> server.send(new Server.Pending(pending.checkin(), Map.of())))
        .hasMessage("the content of a was not sent");
    assertThatThrownBy(
            () -> server.send(new Server.Pending(pending.checkin(), Map.of(sha256, "other\n"))))
        .hasMessageContaining("does not match");
  }

  @Test
  void damageThatKeepsTheSccsChecksumIsNamedByTheAuditAndNeitherServedNorBuiltOn()
      throws IOException {
    server.checkIn(Map.of("a", "year 19\n"));
    try (Lease lease = server.objects.lease()) {
      Path stored =
          lease.file(
              new Contents(server.database)
                  .find(APP, new ProjectPath("a"), null, null)
                  .part()
                  .object()
                  .sha256());
      Files.writeString(stored, Files.readString(stored).replace("year 19", "year 91"));
    }

    try (Lease lease = server.objects.lease()) {
      assertThat(new Audit(server.database, APP, lease).page(0).faults())
          .extracting(AuditReport.Fault::what, fault -> Objects.toString(fault.sid(), null))
          .containsExactly(tuple("a", null), tuple("a", "1.2"));
    }
    assertThatThrownBy(() -> server.cat("a", null))
        .hasMessageContaining("history of a is damaged at 1.2");
    assertThatThrownBy(() -> server.checkIn(Map.of("a", "next\n")))
        .hasMessageContaining("history of a is damaged");
    assertThatThrownBy(() -> server.export(APP))
        .hasMessageContaining("no longer matches its SHA-256");
  }

  @Test
  void theLogOfAPathHoldsThatFileOrFolderAlone() throws IOException {
    server.checkIn(Map.of("dir.c", "", "dir0", "", "dirt/x", ""));
    server.checkIn(Map.of("dir/c", "c2\n", "a", "a2\n"));

    assertThat(server.changesets(APP, new ProjectPath("dir")))
        .extracting(Changeset::number, changeset -> changeset.changes().size())
        .containsExactly(tuple(1L, 1), tuple(3L, 1));
  }

  private void whileSealing(Callable<?> race) {
    server.sealer =
        _ -> {
          server.sealer = _ -> {};
          try {
            race.call();
          } catch (Exception e) {
            throw new AssertionError(e);
          }
        };
  }
}
