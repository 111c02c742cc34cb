package weft.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.files.Parallel;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.history.Checkin;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.WorkspaceId;
import weft.workspace.client.Audits;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** Each check-in appends one line, so a lost update is a missing line. */
class RaceTest {
  private static final int CLIENTS = 20;
  private static final int CHECKINS = 1000;
  private static final List<RefName> BRANCHES = List.of(RefName.TRUNK, new RefName("release"));

  private final Stack stack = Stack.shared();
  private final AtomicInteger started = new AtomicInteger();
  private final Map<Long, Acknowledged> acknowledged = new ConcurrentSkipListMap<>();
  private final Set<Long> locksThatDidNotHold = ConcurrentHashMap.newKeySet();
  @TempDir Path scratch;

  private record Acknowledged(RefName branch, ProjectPath path, String line) {}

  @Test
  void twentyClientsOnTenFilesAndTwoBranchesLoseNoUpdateAndShareNoExclusiveLock()
      throws IOException {
    // Two of the files cannot be merged, so their locks hold on both branches.
    Map<String, String> files =
        IntStream.range(0, 10)
            .boxed()
            .collect(Collectors.toMap(n -> "f" + n, n -> n < 2 ? "\0\n" : "start\n"));
    Desk admin = stack.newProject("race", scratch, files);
    admin.run("branch", "release");
    admin.run("diverge", "--from", "release", ".");
    RemoteProject project = stack.project("race");

    Parallel.forEach(IntStream.range(0, CLIENTS).boxed().toList(), CLIENTS, this::work);

    assertThat(acknowledged.keySet())
        .containsExactlyElementsOf(LongStream.rangeClosed(4, CHECKINS + 3).boxed().toList());
    assertThat(project.head().changeset()).isEqualTo(CHECKINS + 3);
    for (RefName branch : BRANCHES) {
      for (TreeEntry file : project.tree(branch.value()).entries()) {
        assertThat(read(project, branch, file))
            .isEqualTo(
                files.get(file.path().value())
                    + acknowledged.values().stream()
                        .filter(
                            each -> each.branch().equals(branch) && each.path().equals(file.path()))
                        .map(Acknowledged::line)
                        .collect(Collectors.joining()));
      }
    }
    assertThat(project.locks()).isEmpty();
    List<EndedLock> record =
        project
            .lockRecord(null, null, null)
            .sorted(Comparator.comparingLong(ended -> ended.lock().number()))
            .toList();
    List<Long> taken =
        record.stream()
            .filter(ended -> ended.end() == EndedLock.End.TAKEN)
            .map(ended -> ended.lock().number())
            .toList();
    assertThat(taken)
        .as("only a takeover gets between a holder and its check-in")
        .hasSizeGreaterThan(20)
        .containsAll(locksThatDidNotHold);
    Map<String, EndedLock> previous = new HashMap<>();
    for (EndedLock ended : record) {
      Lock lock = ended.lock();
      EndedLock before =
          previous.put(
              lock.path() + (lock.reach() == Lock.Reach.ALL_BRANCHES ? "" : " on " + lock.branch()),
              ended);
      assertThat(before == null || !before.until().isAfter(lock.since()))
          .as("%s ended before %s began", before, lock)
          .isTrue();
    }
    assertThat(Audits.run(project).faults()).isEmpty();
  }

  private void work(int client) throws IOException {
    Random random = new Random(client);
    String token =
        Call.of(scratch, stack.environment(""), "user", "add", "racer" + client).succeed().strip();
    RemoteProject project = new Gateway(stack.url(), token).project(new ProjectName("race"));
    WorkspaceId workspace = new WorkspaceId(UUID.randomUUID(), "host:/w" + client);
    RefName branch = BRANCHES.get(client % 2);
    for (int n = started.incrementAndGet(); n <= CHECKINS; n = started.incrementAndGet()) {
      while (!tryOnce(
          project,
          new LockRequest(
              workspace,
              branch,
              List.of(new ProjectPath("f" + random.nextInt(10))),
              false,
              random.nextInt(12) == 0 ? "urgent" : null),
          "line " + n + "\n")) {
        LockSupport.parkNanos(Duration.ofMillis(random.nextInt(300)).toNanos());
      }
    }
  }

  private boolean tryOnce(RemoteProject project, LockRequest request, String line)
      throws IOException {
    Lock lock = null;
    try {
      lock = project.lock(request).getFirst();
      TreeEntry tip = project.lookUp(lock.branch().value(), request.paths()).entries().getFirst();
      byte[] content = (read(project, lock.branch(), tip) + line).getBytes(UTF_8);
      var file =
          new Checkin.NewContent(
              tip.path(), tip.revision(), Mode.FILE, Sha256.of(content), null, null);
      byte[] manifest =
          Json.write(
                  new Checkin(
                      UUID.randomUUID(),
                      request.workspace(),
                      lock.branch(),
                      line,
                      List.of(file),
                      List.of(),
                      null,
                      List.of(),
                      null))
              .getBytes(UTF_8);
      Changeset changeset =
          project.checkIn(
              scratch,
              bundle -> {
                bundle.add(Checkin.MANIFEST, manifest.length, false, out -> out.write(manifest));
                bundle.add(file.sha256(), content.length, false, out -> out.write(content));
              });
      acknowledged.put(changeset.number(), new Acknowledged(lock.branch(), tip.path(), line));
      return true;
    } catch (ProblemException e) {
      if (Stream.of(Problem.Kind.LOCKED, Problem.Kind.OUTDATED, Problem.Kind.ABORTED)
          .noneMatch(e::is)) {
        throw e;
      }
      if (lock != null) {
        locksThatDidNotHold.add(lock.number());
      }
      return false;
    }
  }

  private static String read(RemoteProject project, RefName branch, TreeEntry file)
      throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    project.cat(file.path(), branch.value(), file.sid(), out);
    return out.toString(UTF_8);
  }
}
