package weft.e2e.chaos;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.chunks.Chunker;
import weft.client.Replicas;
import weft.client.Trust;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Deployment;
import weft.e2e.harness.HttpApi;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Wires;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.Limits;
import weft.protocol.ProblemException;
import weft.protocol.accounts.NewUser;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.history.Divergence;
import weft.protocol.history.Ref;
import weft.protocol.locks.EndedLock;
import weft.workspace.client.Gateway;

/** Clients, an archiver and faults, all at once; and then the checker. */
record Chaos(
    Deployment deployment,
    List<ChaosFaults.Kind> round,
    int faults,
    int checkins,
    long seed,
    Optional<ChaosDisk> disk,
    Path record) {
  /** The checker needs every disc that was burned. Garbage is collected all the time. */
  static final Map<String, String> SETTINGS =
      Map.of(
          "WEFT_KEEP_IMAGES",
          "0",
          "_JAVA_OPTIONS",
          "-Dweft.collect.every=1s -Dweft.uploads.kept=2s");

  private static final int CLIENTS = 8;
  private static final ProjectName NAME = new ProjectName("chaos");

  /** Returns the violations. */
  List<String> run(Path scratch) throws Exception {
    Gateway admin =
        new Gateway(
            deployment.gateways().getFirst(),
            deployment.adminToken(),
            Trust.ofAuthorities(deployment.authority()));
    Map<String, String> files =
        IntStream.range(0, ChaosClient.FILES)
            .boxed()
            .collect(
                Collectors.toMap(
                    n -> "f" + n,
                    n ->
                        n == 0
                            ? largeContent()
                            : n < ChaosClient.BINARY_FILES ? "\0\n" : "start\n"));
    new ApiProject(
            new HttpApi(
                "the gateway",
                new Replicas(deployment.gateways(), Trust.ofAuthorities(deployment.authority())),
                deployment.adminToken()),
            NAME.value())
        .create(files)
        .addRef(Ref.Kind.BRANCH, "side", null);
    admin
        .project(NAME)
        .history()
        .diverge(
            NAME,
            new Divergence(
                null,
                IntStream.range(0, ChaosClient.BINARY_FILES)
                    .mapToObj(n -> new ProjectPath("f" + n))
                    .toList(),
                new RefName("side"),
                null));
    Ledger ledger = new Ledger();
    Files.createDirectories(record);
    Instant start = Instant.now();
    try {
      work(admin, ledger, scratch);
    } finally {
      ledger.save(record);
    }
    long seconds = Duration.between(start, Instant.now()).toSeconds();
    // A burn that is under way has a disc that the catalogue does not know yet.
    Stack.eventually()
        .until(
            () ->
                admin.archives().run(NAME, null, null, false).job().state()
                        == ArchiveJob.State.VERIFIED
                    || !ledger.surprises.isEmpty());
    Stack.eventually()
        .until(
            () ->
                admin.archives().list(NAME, Limits.PAGE).stream()
                    .noneMatch(
                        job ->
                            job.state() == ArchiveJob.State.QUEUED
                                || job.state() == ArchiveJob.State.BURNING));
    ChaosChecker checker = new ChaosChecker(admin, NAME, ledger);
    List<String> violations = checker.check(files, deployment.discs(), scratch);
    Files.write(
        record.resolve("summary.txt"),
        Stream.concat(
                Stream.of(
                    "seed " + seed + ", " + seconds + " s",
                    "faults: "
                        + ledger.faults.size()
                        + " "
                        + tally(ledger.faults.stream().map(fault -> fault.split(" ", 2)[0])),
                    "check-ins: "
                        + tally(ledger.checkins.stream().map(Ledger.Sent::answer))
                        + ", of which "
                        + ledger.checkins.stream().filter(sent -> sent.tries() > 1).count()
                        + " were sent more than once",
                    "locks: "
                        + ledger.holds.size()
                        + ", of which "
                        + admin.project(NAME).lockRecord(null, null, EndedLock.End.TAKEN).count()
                        + " were taken over",
                    "discs restored: " + checker.discs,
                    "violations: " + violations.size()),
                violations.stream())
            .toList());
    return violations;
  }

  /** It is ASCII, so that the checker can hold it as text. */
  private String largeContent() {
    byte[] bytes = new byte[(int) Chunker.LARGE];
    new Random(seed).nextBytes(bytes);
    return "\0" + Base64.getEncoder().encodeToString(bytes) + "\n";
  }

  private void work(Gateway admin, Ledger ledger, Path scratch) throws Exception {
    AtomicBoolean over = new AtomicBoolean();
    try (Wires wires = new Wires(deployment.gateways());
        ExecutorService threads = Executors.newCachedThreadPool()) {
      for (int n = 0; n < CLIENTS; n++) {
        ChaosClient client =
            new ChaosClient(
                new Gateway(
                        wires.url(),
                        admin.addUser(new NewUser("chaos" + n)).token(),
                        Trust.ofAuthorities(deployment.authority()))
                    .project(NAME),
                ledger,
                seed * 100 + n,
                scratch);
        threads.execute(() -> repeat(over, ledger, client::round));
      }
      threads.execute(() -> repeat(over, ledger, () -> archive(admin)));
      try {
        ChaosFaults harm = new ChaosFaults(deployment, wires, disk, round, new Random(seed), seed);
        // Faults keep pace with the check-ins, so that each meets a system at work.
        for (int n = 0; n <= faults && ledger.surprises.isEmpty(); n++) {
          int before = ledger.acknowledged.get();
          int due = Math.max(before + 3, (int) ((long) checkins * (n + 1) / (faults + 1)));
          Stack.eventually()
              .atMost(Duration.ofMinutes(5))
              .until(() -> ledger.acknowledged.get() >= due || !ledger.surprises.isEmpty());
          if (n < faults) {
            int reached = ledger.acknowledged.get();
            ledger.faults.add(harm.strike(n) + ", after check-in " + reached);
            Files.write(record.resolve("faults.txt"), ledger.faults);
          }
        }
      } finally {
        over.set(true);
      }
    }
  }

  /** Without faults, archives follow each other closely, so that agents race for them. */
  private void archive(Gateway admin) {
    try {
      admin.archives().run(NAME, null, null, false);
    } catch (ProblemException _) {
      // The next one takes its place.
    }
    LockSupport.parkNanos(Duration.ofSeconds(faults == 0 ? 2 : 8).toNanos());
  }

  private static void repeat(AtomicBoolean over, Ledger ledger, Runnable work) {
    try {
      while (!over.get()) {
        work.run();
      }
    } catch (RuntimeException e) {
      ledger.surprises.add(e.toString());
    }
  }

  private static Map<String, Long> tally(Stream<?> items) {
    return items.collect(
        Collectors.groupingBy(
            item -> item.toString().toLowerCase(Locale.ROOT), TreeMap::new, Collectors.counting()));
  }
}
