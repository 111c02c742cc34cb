package weft.e2e.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SequencedMap;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import weft.chunks.ChunkSender;
import weft.chunks.Chunker;
import weft.chunks.Scan;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.ServerReason;
import weft.protocol.history.Checkin;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.WorkspaceId;
import weft.workspace.client.RemoteProject;

/** One user, who locks, takes over and checks in, and repeats a request until it has an answer. */
final class ChaosClient {
  static final int FILES = 24;

  /** These cannot be merged, so their locks hold on both branches. The first is large. */
  static final int BINARY_FILES = 2;

  static final List<RefName> BRANCHES = List.of(RefName.TRUNK, new RefName("side"));

  private final RemoteProject project;
  private final Ledger ledger;
  private final Random random;
  private final Path scratch;
  private int tries;

  private interface Request<T> {
    T send() throws IOException;
  }

  ChaosClient(RemoteProject project, Ledger ledger, long seed, Path scratch) {
    this.project = project;
    this.ledger = ledger;
    this.scratch = scratch;
    random = new Random(seed);
  }

  /**
   * Each round has a workspace of its own, so that a request that arrives late cannot undo the next
   * round's.
   */
  void round() {
    WorkspaceId workspace = new WorkspaceId(UUID.randomUUID(), "host:/chaos");
    RefName branch = BRANCHES.get(random.nextInt(2));
    // Half of the work is on a few files, so that clients meet.
    List<ProjectPath> paths =
        random
            .ints(0, random.nextBoolean() ? FILES : 6)
            .distinct()
            .limit(random.nextInt(1, 3))
            .sorted()
            .mapToObj(n -> new ProjectPath("f" + n))
            .toList();
    LockRequest request =
        new LockRequest(workspace, branch, paths, false, random.nextInt(8) == 0 ? "urgent" : null);
    long asked = System.nanoTime();
    List<Lock> locks;
    try {
      // Some go without a lock, which is allowed while nobody holds one.
      locks = random.nextInt(8) == 0 ? List.of() : untilAnswered(() -> project.lock(request));
    } catch (ProblemException e) {
      expect(e, Problem.Kind.LOCKED);
      LockSupport.parkNanos(Duration.ofMillis(random.nextInt(100)).toNanos());
      return;
    }
    long granted = System.nanoTime();
    LockSupport.parkNanos(Duration.ofMillis(random.nextInt(40) == 0 ? 1000 : 0).toNanos());
    Map<String, byte[]> bundle = untilAnswered(() -> edit(workspace, branch, paths));
    long until = System.nanoTime();
    locks.forEach(
        lock ->
            ledger.holds.add(
                new Ledger.Hold(
                    lock.number(),
                    workspace.id(),
                    scope(branch, lock.path()),
                    asked,
                    granted,
                    until)));
    if (!checkIn(bundle, paths)) {
      try {
        untilAnswered(
            () -> project.release(new LockRequest(workspace, branch, paths, false, null)));
      } catch (ProblemException e) {
        expect(e, Problem.Kind.LOCKED);
      }
    }
  }

  private Map<String, byte[]> edit(WorkspaceId workspace, RefName branch, List<ProjectPath> paths)
      throws IOException {
    UUID id = UUID.randomUUID();
    SequencedMap<String, byte[]> bundle = new LinkedHashMap<>();
    List<Checkin.NewContent> files = new ArrayList<>();
    for (TreeEntry tip : project.lookUp(branch.value(), paths).entries()) {
      ByteArrayOutputStream content = new ByteArrayOutputStream();
      project.cat(tip.path(), branch.value(), tip.sid(), content);
      content.writeBytes((id + "\n").getBytes(UTF_8));
      files.add(
          new Checkin.NewContent(
              tip.path(), tip.revision(), Mode.FILE, Sha256.of(content.toByteArray()), null, null));
      bundle.put(files.getLast().sha256(), content.toByteArray());
    }
    bundle.putFirst(
        Checkin.MANIFEST,
        Json.write(
                new Checkin(
                    id, workspace, branch, id.toString(), files, List.of(), null, List.of(), null))
            .getBytes(UTF_8));
    return bundle;
  }

  private boolean checkIn(Map<String, byte[]> files, List<ProjectPath> paths) {
    Checkin checkin = Json.parse(new String(files.get(Checkin.MANIFEST), UTF_8), Checkin.class);
    long from = System.nanoTime();
    long number = 0;
    boolean inChunks = random.nextBoolean();
    Ledger.Answer answer = Ledger.Answer.ACKNOWLEDGED;
    try {
      number = untilAnswered(() -> send(files, inChunks)).number();
      ledger.acknowledged.incrementAndGet();
    } catch (ProblemException e) {
      // A pause can outlast the seconds for which this run keeps an upload.
      if (!e.problem().is(ServerReason.CHUNKS_MISSING)
          && !(inChunks && e.getMessage().endsWith("f0 was not sent"))) {
        expect(e, Problem.Kind.LOCKED, Problem.Kind.OUTDATED, Problem.Kind.ABORTED);
      }
      answer =
          tries > 1 && !e.is(Problem.Kind.ABORTED) ? Ledger.Answer.UNSURE : Ledger.Answer.REFUSED;
    }
    ledger.checkins.add(
        new Ledger.Sent(
            checkin.id(),
            checkin.workspace().id(),
            checkin.branchOrTrunk().value(),
            paths.stream().map(ProjectPath::value).toList(),
            paths.stream().map(path -> scope(checkin.branchOrTrunk(), path)).toList(),
            from,
            System.nanoTime(),
            tries,
            answer,
            number));
    return number > 0;
  }

  /** A large content goes ahead of the check-in as chunks, or else the server cuts it. */
  private Changeset send(Map<String, byte[]> files, boolean inChunks) throws IOException {
    Map<String, byte[]> rest = new LinkedHashMap<>();
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      if (inChunks && file.getValue().length >= Chunker.LARGE) {
        try (FileChannel content =
            FileChannel.open(
                Files.write(Files.createTempFile(scratch, "large", ""), file.getValue()),
                StandardOpenOption.READ,
                StandardOpenOption.DELETE_ON_CLOSE)) {
          ChunkSender.send(
              content,
              Scan.of(new ByteArrayInputStream(file.getValue())),
              project.chunks().store(null));
        }
      } else {
        rest.put(file.getKey(), file.getValue());
      }
    }
    return project.checkIn(
        scratch,
        bundle -> {
          for (Map.Entry<String, byte[]> file : rest.entrySet()) {
            bundle.add(
                file.getKey(), file.getValue().length, false, out -> out.write(file.getValue()));
          }
        });
  }

  private static String scope(RefName branch, ProjectPath path) {
    return Integer.parseInt(path.value().substring(1)) < BINARY_FILES
        ? path.value()
        : path + " on " + branch;
  }

  /** A full disk is a server's own fault, so those are repeated too; but not for ever. */
  private <T> T untilAnswered(Request<T> request) {
    long limit = System.nanoTime() + Duration.ofMinutes(4).toNanos();
    for (tries = 1; ; tries++) {
      Exception failure;
      try {
        return request.send();
      } catch (ProblemException e) {
        if (e.problem().status() < 500 && !e.is(Problem.Kind.TOO_MANY)) {
          throw e;
        }
        failure = e;
      } catch (IOException e) {
        failure = e;
      }
      if (System.nanoTime() > limit
          || String.valueOf(failure.getMessage()).contains("is damaged")) {
        throw new IllegalStateException(failure.getMessage(), failure);
      }
      LockSupport.parkNanos(Duration.ofMillis(400).toNanos());
    }
  }

  private void expect(ProblemException refusal, Problem.Kind... kinds) {
    if (Stream.of(kinds).noneMatch(refusal::is)) {
      ledger.surprises.add(refusal.problem().status() + " " + refusal.getMessage());
    }
  }
}
