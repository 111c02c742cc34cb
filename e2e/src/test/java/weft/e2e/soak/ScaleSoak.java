package weft.e2e.soak;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.files.Durable;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.history.NewRef;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.testing.Command;

/**
 * Takes a project through its whole life at two sizes, each on a new stack with the default heaps,
 * and compares them. {@code script/soak ScaleSoak} runs it; it needs 40 GB of disk. {@code
 * -Dscale.files=100000,1000000} gives the sizes.
 */
class ScaleSoak {
  private static final int BRANCHES = 20;
  private static final Pattern AFTER_COLLECTION =
      Pattern.compile("Tenured: .*->(\\d+)K.*\n.*Pause Full");
  private static final Duration BETWEEN_COLLECTIONS = Duration.ofSeconds(10);

  private static final int FILES_PER_FOLDER = 200;

  /**
   * In KiB. They do not grow, but on a small project they are gone again between two collections.
   */
  private static final long PARITY_BUFFERS =
      Runtime.getRuntime().availableProcessors() * (16L << 10);

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path scratch;

  /** What one size took. Heaps are the most that was alive at a full collection, in KiB. */
  private record Run(
      int files, Map<String, Duration> times, Map<String, Long> heaps, Duration slowestCheckin) {
    long allHeaps() {
      return heaps.values().stream().mapToLong(Long::longValue).sum();
    }

    Duration total() {
      return times.values().stream().reduce(Duration.ZERO, Duration::plus);
    }
  }

  @Test
  void timeGrowsWithTheFilesAndTheHeapDoesNot() throws Exception {
    List<Run> runs = new ArrayList<>();
    for (String files : System.getProperty("scale.files", "100000,1000000").split(",", -1)) {
      Life life = new Life(Integer.parseInt(files), Files.createDirectory(scratch.resolve(files)));
      try {
        runs.add(life.run());
      } finally {
        life.stack.weft("down").succeed();
      }
    }
    Run small = runs.getFirst();
    Run large = runs.getLast();
    SoftAssertions.assertSoftly(
        soft -> {
          runs.forEach(
              run ->
                  soft.assertThat(run.slowestCheckin)
                      .as("the slowest check-in beside %d files", run.files)
                      .isLessThan(Duration.ofSeconds(1)));
          soft.assertThat(large.total().dividedBy(large.files))
              .as("time for each file")
              .isLessThanOrEqualTo(small.total().dividedBy(small.files));
          soft.assertThat(large.allHeaps())
              .as("the peak heaps together")
              .isLessThan(small.allHeaps() * 3 / 2);
          small.heaps.forEach(
              (part, heap) ->
                  soft.assertThat(large.heaps.get(part))
                      .as("the peak heap of %s", part)
                      .isLessThan(
                          heap * 3 / 2 + (part.equals("burner-agent") ? PARITY_BUFFERS : 0)));
        });
  }

  private static final class Life {
    private final int files;
    private final Path folder;
    private final Stack stack;
    private final Map<Long, String> parts = new HashMap<>();
    private final Map<String, Duration> times = new LinkedHashMap<>();
    private final LongAccumulator slowest = new LongAccumulator(Math::max, 0);
    private final AtomicInteger checkins = new AtomicInteger();
    private volatile boolean ended;

    private long slowestOfAll;

    Life(int files, Path folder) throws IOException {
      this.files = files;
      this.folder = folder;
      stack = Stack.own(folder.resolve("home"), Map.of("_JAVA_OPTIONS", logging("part")));
      stack.parts().stream()
          .filter(part -> !part.equals("broker"))
          .forEach(part -> parts.put(stack.process(part).orElseThrow().pid(), part));
    }

    Run run() throws Exception {
      Path source = writeTree();
      collectInAgentAsItGrows();
      Desk bystander =
          stack.newProject(
              "other",
              folder,
              IntStream.range(0, 10).boxed().collect(Collectors.toMap(n -> "f" + n, n -> "0\n")));
      checkIn(bystander);
      try (ExecutorService threads = Executors.newCachedThreadPool()) {
        Future<?> checkingIn = threads.submit(() -> keepCheckingIn(bystander));
        Future<?> collecting = threads.submit(this::keepCollecting);

        try {
          live(source);
        } finally {
          ended = true;
        }
        checkingIn.get();
        collecting.get();

        parts.forEach(
            (pid, part) ->
                assertThat(stack.process(part).map(ProcessHandle::pid))
                    .as("%s has not died", part)
                    .contains(pid));
      }
      Run run = new Run(files, times, peakHeaps(), Duration.ofNanos(slowestOfAll));
      System.out.printf(
          "%,d files: %d s in all; the slowest of %d check-ins took %d ms; peak heaps in KiB: %s%n",
          files, run.total().toSeconds(), checkins.get(), run.slowestCheckin.toMillis(), run.heaps);
      return run;
    }

    private void live(Path source) throws IOException {
      assertThat(step("import", "import", source, "large"))
          .contains("Checked %,d revisions".formatted(files));
      branch();
      Project head = stack.project("large").head();

      step("archive", "archive", "run", "large", "--wait");

      List<Path> discs = stack.discs("large");
      Path restored = folder.resolve("restored");
      assertThat(
              step(
                  "restore",
                  Stream.concat(Stream.of("restore", "--to", restored), discs.stream()).toArray()))
          .contains("Restored %,d files".formatted(files + 1));
      step("import again", "import", restored, "again");
      assertThat(stack.project("again").head().digest()).isEqualTo(head.digest());
      assertThat(
              step("adopt", Stream.concat(Stream.of("archive", "adopt"), discs.stream()).toArray()))
          .contains("1 volume");
      ProjectPath last = new ProjectPath(pathOf(files - 1));
      assertThat(stack.gateway().archives().find(new ProjectName("large"), last, 9)).hasSize(1);
      ByteArrayOutputStream content = new ByteArrayOutputStream();
      stack.project("again").cat(last, "b" + (BRANCHES - 1), null, content);
      assertThat(content.toString(UTF_8)).isEqualTo(contentOf(files - 1));
    }

    /** Each is made from the one before, and beside one of the project of ten files. */
    private void branch() {
      List<Long> large = new ArrayList<>();
      List<Long> small = new ArrayList<>();
      long bytes = 0;
      for (int n = 0; n < BRANCHES; n++) {
        NewRef branch =
            new NewRef(new RefName("b" + n), Ref.Kind.BRANCH, n == 0 ? null : "b" + (n - 1), null);
        long before = databaseBytes();
        large.add(nanosOf(() -> stack.project("large").addRef(branch)));
        bytes = Math.max(bytes, databaseBytes() - before);
        small.add(nanosOf(() -> stack.project("other").addRef(branch)));
      }
      long largeMedian = large.stream().sorted().toList().get(BRANCHES / 2);
      long smallMedian = small.stream().sorted().toList().get(BRANCHES / 2);
      System.out.printf(
          "%,d files: a branch takes %.1f ms and at most %d bytes; one of ten files, %.1f ms%n",
          files, largeMedian / 1e6, bytes, smallMedian / 1e6);
      assertThat(bytes).isLessThan(100_000);
      // The two do the same work, so either can be the quicker.
      assertThat(largeMedian).isLessThan(2 * smallMedian);
    }

    /** The pages in use, since a new row may go into a free one. */
    private long databaseBytes() {
      try (Connection sql =
              DriverManager.getConnection(
                  "jdbc:sqlite:" + stack.home.resolve("data/history-service.db"));
          Statement query = sql.createStatement();
          ResultSet row =
              query.executeQuery(
                  "select (page_count - freelist_count) * page_size from pragma_page_count, pragma_freelist_count, pragma_page_size")) {
        row.next();
        return row.getLong(1);
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    }

    private String step(String name, Object... arguments) throws IOException {
      slowest.reset();
      long start = System.nanoTime();

      String out =
          stack
              .weft(arguments)
              .with(Map.of("_JAVA_OPTIONS", logging("weft")))
              .within(Duration.ofHours(2))
              .succeed()
              .out();
      times.put(name, Duration.ofNanos(System.nanoTime() - start));
      slowestOfAll = Math.max(slowestOfAll, slowest.get());
      System.out.printf(
          "%,d files: %s took %d s; the slowest check-in beside it, %d ms; heaps so far: %s%n",
          files, name, times.get(name).toSeconds(), slowest.get() / 1_000_000, peakHeaps());
      return out;
    }

    private Void keepCheckingIn(Desk desk) throws IOException, InterruptedException {
      while (!ended) {
        slowest.accumulate(checkIn(desk));
        checkins.incrementAndGet();
        Thread.sleep(500);
      }
      return null;
    }

    private long checkIn(Desk desk) throws IOException {
      desk.run("edit", "f0");
      desk.write("f0", checkins.get() + " " + System.nanoTime() + "\n");
      return nanosOf(() -> desk.run("checkin", "-m", "beside", "f0"));
    }

    /** Left alone, the JVM keeps old garbage until its heap is full, however little is alive. */
    private Void keepCollecting() throws InterruptedException {

      while (!ended) {
        Stream<Long> commands =
            ProcessHandle.current()
                .children()
                .map(ProcessHandle::pid)
                .filter(pid -> Files.exists(folder.resolve("weft-" + pid + ".gc")));
        Stream.concat(parts.keySet().stream(), commands).forEach(pid -> tell(pid, "GC.run"));
        Thread.sleep(BETWEEN_COLLECTIONS);
      }
      return null;
    }

    /** With little slack in the agent's heap, most growth causes a collection. */
    private void collectInAgentAsItGrows() {
      long agent = stack.process("burner-agent").orElseThrow().pid();
      tell(agent, "VM.set_flag MinHeapFreeRatio 10");
      tell(agent, "VM.set_flag MaxHeapFreeRatio 20");
    }

    /** A command may end meanwhile, so a failure is none. */
    private static void tell(long pid, String order) {
      Command.of(
              Path.of(System.getProperty("java.home"), "bin/jcmd"),
              "-J-XX:TieredStopAtLevel=1",
              pid,
              order)
          .run();
    }

    /** By default, three in four full collections leave some garbage in place. */
    private String logging(String name) {
      return "-XX:MarkSweepDeadRatio=0 -Xlog:gc,gc+heap:file="
          + folder.resolve(name + "-%p.gc")
          + "::filecount=0";
    }

    /** By part, with the commands as "weft". */
    private Map<String, Long> peakHeaps() throws IOException {
      Map<String, Long> peaks = new TreeMap<>();
      try (DirectoryStream<Path> logs = Files.newDirectoryStream(folder, "*.gc")) {
        for (Path log : logs) {
          String[] words = log.getFileName().toString().split("[-.]", -1);
          String part = words[0].equals("weft") ? "weft" : parts.get(Long.valueOf(words[1]));
          if (part != null) {
            AFTER_COLLECTION
                .matcher(Files.readString(log))
                .results()
                .forEach(found -> peaks.merge(part, Long.valueOf(found.group(1)), Math::max));
          }
        }
      }
      return peaks;
    }

    private Path writeTree() throws IOException {
      Path source = folder.resolve("source");
      for (int n = 0; n < files; n++) {
        Path file = source.resolve(pathOf(n));
        if (n % FILES_PER_FOLDER == 0) {
          Files.createDirectories(file.getParent());
        }
        Files.writeString(file, contentOf(n));
      }
      Durable.syncTree(source);
      return source;
    }

    private static String pathOf(int n) {
      int folder = n / FILES_PER_FOLDER;
      return "part" + folder / 50 + "/folder" + folder + "/file" + n + ".c";
    }

    private static String contentOf(int n) {
      return "int value" + n + " = " + n + ";\n";
    }

    private static long nanosOf(Runnable work) {
      long start = System.nanoTime();
      work.run();
      return System.nanoTime() - start;
    }
  }
}
