package weft.tools.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.files.FileNames;
import weft.files.Parallel;
import weft.sccs.SFile;
import weft.testing.Command;
import weft.testing.Needs;

class SafeWritesTest {
  private static final String TEXT =
      IntStream.range(0, 2000)
          .mapToObj(line -> "line " + line + "\n")
          .collect(Collectors.joining());

  private Bench bench;
  private String sound;

  @BeforeEach
  void startAnEdit(@TempDir Path scratch) throws IOException {
    bench = new Bench(scratch);
    bench.runWithInput(TEXT, "admin", "-i", "s.f");
    bench.ok("get", "-e", "s.f");
    bench.write("f", TEXT + "new\n");
    sound = bench.read("s.f");
  }

  /** One of our commands as a process of its own, after the words of a wrapper. */
  static Command process(Bench bench, List<String> wrapper, String... words) {
    List<String> all = new ArrayList<>(wrapper);
    all.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    all.addAll(
        List.of("-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData"));
    all.addAll(List.of("-cp", System.getProperty("java.class.path"), Classic.class.getName()));
    all.addAll(List.of(words));
    return Command.of(all.toArray()).in(bench.directory);
  }

  private List<String> names() throws IOException {
    try (Stream<Path> files = Files.list(bench.directory)) {
      return files.map(FileNames::nameOf).toList();
    }
  }

  @Test
  void aKillOrAFullDiskAtEachStepLeavesAWholeHistoryAndTheWork() throws IOException {
    String strace = Needs.program("strace", "strace").toString();
    String edit = bench.read("p.f");
    Set<Boolean> stored = new HashSet<>();
    for (String fault :
        List.of(
            "pwrite64:signal=KILL:when=1",
            "pwrite64:signal=KILL:when=2",
            "fsync:signal=KILL:when=1",
            "/^rename:signal=KILL:when=1",
            "fsync:signal=KILL:when=2",
            "fsync:signal=KILL:when=3",
            "pwrite64:error=ENOSPC:when=1",
            "pwrite64:error=ENOSPC:when=2",
            "fsync:error=ENOSPC:when=1",
            "/^rename:error=ENOSPC:when=1",
            "fsync:error=ENOSPC:when=2")) {
      bench.write("s.f", sound);
      bench.write("p.f", edit);
      Command.Result result =
          process(
                  bench,
                  List.of(
                      strace,
                      "-f",
                      "-etrace=" + fault.substring(0, fault.indexOf(':')),
                      "-o/dev/null",
                      "-einject=" + fault),
                  "delta",
                  "-y",
                  "s.f")
              .run();

      assertThat(result.status()).as(fault).isEqualTo(fault.contains("KILL") ? 137 : 1);
      assertThat(bench.read("f")).as(fault).isEqualTo(TEXT + "new\n");
      boolean old = bench.read("s.f").equals(sound);
      stored.add(!old);
      if (old) {
        bench.ok("delta", "-n", "-y", "s.f");
      } else if (Files.exists(bench.path("p.f"))) {
        assertThat(bench.refused("delta", "-y", "s.f")).contains("already has a delta 1.2");
      }
      assertThat(bench.ok("get", "-p", "s.f")).as(fault).isEqualTo(TEXT + "new\n");
      assertThat(names()).doesNotContain("x.f");
    }
    assertThat(stored).containsExactlyInAnyOrder(true, false);
  }

  @Test
  void aStaleLockOfThisHostIsClearedInEachToolsFormat() throws IOException {
    int dead = Integer.parseInt(Command.of("sh", "-c", "echo $$").succeed().out().strip());
    String host = Command.of("uname", "-n").succeed().out().strip();
    String binary =
        new String(
            ByteBuffer.allocate(4).order(ByteOrder.nativeOrder()).putInt(dead).array(), ISO_8859_1);
    for (String lock : List.of(dead + " " + host + "\n", "" + dead, binary, binary + host + "\0")) {
      bench.write("z.f", lock);
      bench.ok("admin", "-fb", "s.f");
      assertThat(names()).containsExactlyInAnyOrder("f", "p.f", "s.f");
    }
  }

  @Test
  void aLockThatMayBeLiveStaysAndItsHolderIsNamed() throws IOException {
    long alive = ProcessHandle.current().pid();
    Map<String, String> holders =
        Map.of(
            "" + alive,
            "process " + alive + " of user",
            "4194303 other.example\n",
            "process 4194303 on other.example",
            "int z;\n",
            "an unknown process");
    Parallel.forEach(
        holders.keySet(),
        holders.size(),
        lock -> {
          Bench own = new Bench(Files.createTempDirectory(bench.directory, "lock"));
          own.write("s.f", sound);
          own.write("z.f", lock);
          assertThat(own.refused("get", "-e", "s.f")).contains(holders.get(lock), "z.f");
          assertThat(own.read("z.f")).isEqualTo(lock);
        });
  }

  @Test
  void changesAtTheSameMomentAreAllKept() throws IOException {
    List<String> users = IntStream.range(0, 8).mapToObj(n -> "user" + n).toList();
    Parallel.forEach(users, users.size(), user -> bench.ok("admin", "-a" + user, "s.f"));

    assertThat(SFile.read(bench.path("s.f")).users()).containsExactlyInAnyOrderElementsOf(users);
  }

  @Test
  void filesThatOnlyLookLikeOursAreNotOverwritten() throws IOException {
    bench.write("x.f", "a user's file\n");
    assertThat(bench.refused("delta", "-y", "s.f")).contains("x.f is in the way");
    assertThat(bench.refused("get", "-Gs.f", "s.f")).contains("(ge5)");
    assertThat(bench.read("x.f")).isEqualTo("a user's file\n");
    assertThat(bench.read("s.f")).isEqualTo(sound);
  }

  @Test
  void aChangeThroughASymbolicLinkReachesTheRealHistory() throws IOException {
    Files.createSymbolicLink(bench.path("s.link"), Path.of("s.f"));
    bench.ok("admin", "-fb", "s.link");

    assertThat(bench.path("s.link")).isSymbolicLink();
    assertThat(bench.read("s.f")).contains("\1f b\n");
  }

  @Test
  void aDamagedFileGivesNoTextAndOnlyAdminZChangesIt() throws IOException {
    String damaged = sound.substring(0, 5000) + "\0".repeat(2048) + sound.substring(7048);
    bench.write("s.f", damaged);
    for (String line :
        List.of(
            "get -Gg",
            "get -p",
            "get -g",
            "get -l -Gg",
            "get -L -p",
            "delta -y",
            "admin -fb",
            "admin -h",
            "admin",
            "cdc -r1.1 -yx")) {
      Bench.Result result = bench.run((line + " s.f").split(" ", -1));
      assertThat(result.status()).as(line).isOne();
      assertThat(result.out()).as(line).isEmpty();
      assertThat(result.err()).as(line).contains("zero bytes");
    }
    assertThat(names()).containsExactlyInAnyOrder("f", "p.f", "s.f");
    bench.ok("unget", "s.f");
    assertThat(bench.refused("rmdel", "-r1.1", "s.f")).contains("zero bytes");
    assertThat(bench.refused("get", "-e", "s.f")).contains("zero bytes");
    assertThat(names()).containsExactly("s.f");
    assertThat(bench.read("s.f")).isEqualTo(damaged);

    assertThat(bench.refused("admin", "-z", "s.f")).contains("zero bytes");
    assertThat(bench.read("s.f")).isEqualTo(Twins.withChecksum(damaged.substring(8)));
    bench.write("s.f", sound.replace("line 7\n", "mended\n"));
    bench.ok("admin", "-z", "s.f");
    assertThat(bench.ok("get", "-p", "s.f")).contains("mended");
  }

  @Test
  void salvagePrintsWhatIsLeftAndSaysWhatIsNot() throws IOException {
    bench.ok("delta", "-y", "s.f");
    String whole = bench.read("s.f");
    assertThat(bench.ok("get", "--salvage", "s.f")).isEqualTo(TEXT + "new\n");

    assertSalvaged(
        whole.replace("line 7\n", "\0".repeat(600)),
        TEXT.replace("line 7\n", "") + "new\n",
        "600 bytes are zeros");
    assertSalvaged(
        whole.substring(0, whole.indexOf("line 2\n")),
        "line 0\nline 1\n",
        "end of the body is missing");
    assertSalvaged(
        whole.replace("\1d D 1.1", "\1d ?"), TEXT + "new\n", "entry of serial 1 is missing");
    assertSalvaged(whole.replace("new", "now"), TEXT + "now\n", "any line may be wrong");
    assertSalvaged(whole.replace("\n", "\r\n"), TEXT + "new\n", "CRLF");
  }

  private void assertSalvaged(String damaged, String text, String loss) throws IOException {
    bench.write("s.f", damaged);
    Bench.Result result = bench.run("get", "--salvage", "s.f");
    assertThat(result.status()).isOne();
    assertThat(result.out()).isEqualTo(text);
    assertThat(result.err()).contains(loss, "(ge7)");
  }

  @Test
  void salvageNeitherCrashesNorSucceedsOnRandomDamage() throws IOException {
    bench.write("f", "a\nline 1\n");
    bench.ok("delta", "-y", "s.f");
    String small =
        Twins.withChecksum(bench.read("s.f").substring(8).replaceAll("line \\d\\d+\n", ""));
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      int from = random.nextInt(small.length());
      int to = Math.min(small.length(), from + 1 + random.nextInt(30));
      bench.write(
          "s.f",
          small.substring(0, from)
              + List.of("", "\1", "\n", "9", "\0".repeat(20)).get(round % 5)
              + small.substring(to));

      assertThat(bench.run("get", "--salvage", "s.f").status())
          .isEqualTo(bench.run("admin", "-h", "s.f").status());
    }
  }
}
