package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.DiscReadme;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Topics;
import weft.files.Sha256;
import weft.protocol.history.Project;
import weft.sccs.tree.TreeLayout;
import weft.testing.Command;
import weft.testing.Needs;

/** All that release 437c27b stored for a project with real histories, opened by this build. */
class ReleasedDataTest {
  private static final Instant TOKENS_EXPIRE = Instant.parse("2027-12-29T11:19:02Z");
  private static final String EVENT = "{\"version\":1,\"project\":\"old\",\"taken\":1,\"freed\":0}";

  @TempDir Path data;

  @BeforeEach
  void unpack() {
    Needs.program("xz", "xz-utils");
    Command.of("tar", "--no-same-owner", "-xf", Needs.shared("data/released-437c27b.tar.xz"))
        .in(data)
        .succeed();
  }

  @Test
  void itsDiscsRestoreEveryHistory() throws IOException {
    restore(discsIn(data.resolve("store")), "restored");

    assertThat(Listing.of(data.resolve("restored")))
        .isEqualTo(Listing.of(data.resolve("exported")));
  }

  @Test
  void itsStoreAndKafkaLogOpenAndItsWorkspaceGoesOn() throws Exception {
    Path home = data.resolve("store");
    writeKafkaLogWithoutCredentials(new Stack(home, List.of()));
    Stack stack = Stack.own(home, Map.of("WEFT_KEEP_IMAGES", "0"));
    try {
      assertThat(new Topics(stack).read("weft.locks", "old")).containsExactly(EVENT);
      assertWhole(stack);

      weft(stack, "archive", "run", "app", "--wait");
      restore(discsIn(home), "restored");
      weft(stack, "export", "app", "--sccs", data.resolve("latest"));
      assertThat(Listing.of(data.resolve("restored")))
          .isEqualTo(Listing.of(data.resolve("latest")));
    } finally {
      stack.kill(stack.parts());
    }
  }

  @Test
  void itsBackupLoadsIntoANewServerAndItsWorkspaceGoesOn() throws IOException {
    Stack stack = Stack.own(data.resolve("new"), Map.of());
    try {
      assertThat(weft(stack, "backup", "load", data.resolve("backup")))
          .startsWith("Loaded 1 project");
      assertWhole(stack);
    } finally {
      stack.kill(stack.parts());
    }
  }

  @Test
  void aChainThatBeginsWithItsDiscsGivesALargeFilesRevisionsWithAndWithoutWeft()
      throws IOException {
    Stack stack = Stack.own(data.resolve("store"), Map.of("WEFT_KEEP_IMAGES", "0"));
    List<String> digests = new ArrayList<>();
    Project head;
    List<Path> discs;
    try {
      weft(stack, "plan", "set", "default", "--incremental");
      Path rom = data.resolve("workspace/rom");
      byte[] content = new byte[6 << 20];
      Random random = new Random(1);
      random.nextBytes(content);
      Arrays.fill(content, 1 << 20, 3 << 20, (byte) 0);
      for (int night = 0; night < 3; night++) {
        if (night > 0) {
          weft(stack, "edit", "rom");
        }
        // The second night changes nearly every chunk, so its packs have a base.
        random.ints(night == 1 ? 500 : 1, 3 << 20, content.length).forEach(at -> content[at]++);
        Files.write(rom, content);
        if (night == 0) {
          weft(stack, "add", "rom");
        }
        weft(stack, "checkin", "-m", "A new image", "rom");
        weft(stack, "archive", "run", "--plan", "default", "--wait");
        digests.add(Sha256.of(content));
      }
      head = stack.project("app").head();
      discs =
          stack.discs("app").stream()
              .map(disc -> stack.discs().resolve(disc.getFileName()))
              .toList();
    } finally {
      stack.kill(stack.parts());
    }

    DiscReadme readme = new DiscReadme(data);
    Path tree = readme.restore(discs).resolve("restored/projects/app");
    for (String sha256 : digests) {
      assertThat(Files.readString(tree.resolve(TreeLayout.LOG)))
          .contains(sha256 + " 6291456 \"rom\"");
      assertThat(readme.run(readme.step(4).replace("NAME", "app").replace("SHA256", sha256)))
          .isEqualTo(sha256 + "  name\n");
    }
    assertThat(
            Call.of(
                    data,
                    Map.of(),
                    Stream.concat(Stream.of("restore", "--to", "part"), discs.stream().skip(2))
                        .toArray())
                .fail())
        .contains("missing: 2026-12-29-");
    restore(discs, "restored");
    assertThat(Listing.of(data.resolve("restored"))).isEqualTo(Listing.of(tree));
    Call.of(
            data,
            Map.of(),
            Stream.concat(Stream.of("restore", "--path", "rom", "--to", "one"), discs.stream())
                .toArray())
        .succeed();
    assertThat(
            Sha256.of(
                Command.of(
                        Needs.cssc("get"),
                        "-s",
                        "-k",
                        "-p",
                        "-r1.2",
                        data.resolve("one/SCCS/s.rom"))
                    .succeed()
                    .bytes()))
        .isEqualTo(digests.get(1));
    Call.of(data, Stack.shared().environment(""), "import", "restored", "chain").succeed();
    assertThat(Stack.shared().project("chain").head().digest()).isEqualTo(head.digest());
  }

  /** Ends with changeset 70, from the workspace's unfinished change. */
  private void assertWhole(Stack stack) throws IOException {
    weft(stack, "audit", "app");
    weft(stack, "export", "app", "--sccs", data.resolve("now"));
    assertThat(Listing.ofAnyVersion(data.resolve("now")))
        .isEqualTo(Listing.ofAnyVersion(data.resolve("exported")));
    Call.of(data, stack.environment(""), "checkout", "app", "fresh").succeed();
    assertThat(Listing.of(data.resolve("fresh"))).isEqualTo(Listing.of(data.resolve("tip")));
    assertThat(gitRefs(stack)).isEqualTo(Files.readString(data.resolve("git-refs")));

    assertThat(stack.project("app").changelog()).hasSize(69);
    // A backup has no images, so on a new server a fresh archive follows.
    assertThat(stack.discs("app"))
        .map(disc -> disc.getFileName().toString())
        .startsWith("2026-12-29-bf1cde2e-1a.iso", "2026-12-29-a6a89a25-1a.iso");
    assertThat(weft(stack, "plan", "list", "--json")).containsPattern("\"keepDays\" ?: ?900");
    assertThat(weft(stack, "user", "list"))
        .containsPattern("user1 .*writer on all projects")
        .containsPattern("user2 .*reader on app");
    for (String user : List.of("user1", "user2")) {
      String token = Files.readString(data.resolve(user + ".token")).strip();
      Call me = Call.of(data, stack.environment(token), "user", "me");
      assertThat(me.out().startsWith(user + " ")).isEqualTo(Instant.now().isBefore(TOKENS_EXPIRE));
    }

    assertThat(weft(stack, "locks")).contains("text", "admin");
    assertThat(weft(stack, "diff")).contains("\n+unfinished\n");
    assertThat(weft(stack, "checkin", "-m", "Finish"))
        .isEqualTo("text 1.3\nCommitted changeset 70\n");
    assertThat(weft(stack, "status") + weft(stack, "locks")).isEmpty();
  }

  private String gitRefs(Stack stack) throws IOException {
    Path repository = Files.createDirectory(data.resolve("git"));
    Command.of(Needs.program("git", "git"), "init", "-q").in(repository).succeed();
    Command.of("git", "fast-import")
        .in(repository)
        .reading(stack.weft("export", "app", "--git").succeed().bytes())
        .succeed();
    return Command.of("git", "show-ref").in(repository).succeed().out();
  }

  /** The data has no Kafka log, so a broker with that release's listeners makes one. */
  private void writeKafkaLogWithoutCredentials(Stack stack) throws Exception {
    Stack spare = new Stack(stack.home, List.of());
    Path settings =
        Files.writeString(
            data.resolve("broker.properties"),
            """
            node.id=1
            process.roles=broker,controller
            controller.quorum.voters=1@127.0.0.1:%2$d
            controller.listener.names=CONTROLLER
            listeners=PLAINTEXT://127.0.0.1:%1$d,CONTROLLER://127.0.0.1:%2$d
            log.dirs=data/broker
            log.flush.interval.messages=1
            log.cleaner.dedupe.buffer.size=4194304
            """
                .formatted(stack.port, spare.port));
    List<String> java =
        List.of(
            System.getProperty("java.home") + "/bin/java",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            Needs.root() + "/deploy/broker/target/lib/*");
    Command.of(
            Stream.concat(
                    java.stream(),
                    Stream.of(
                        "kafka.tools.StorageTool",
                        "format",
                        "--cluster-id=" + stack.setting("cluster-id"),
                        "--config=" + settings))
                .toArray())
        .in(stack.home)
        .succeed();
    Process broker =
        new ProcessBuilder(
                Stream.concat(java.stream(), Stream.of("kafka.Kafka", settings.toString()))
                    .toList())
            .directory(stack.home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(data.resolve("broker.log").toFile())
            .start();
    try (var producer =
        new KafkaProducer<>(
            Map.<String, Object>of(
                "bootstrap.servers", "127.0.0.1:" + stack.port, "max.block.ms", 180_000),
            new StringSerializer(),
            new StringSerializer())) {
      producer.send(new ProducerRecord<>("weft.locks", "old", EVENT)).get();
    } finally {
      broker.destroyForcibly().waitFor();
    }
  }

  private static List<Path> discsIn(Path home) throws IOException {
    try (Stream<Path> files = Files.list(home.resolve("discs"))) {
      return files.filter(file -> file.toString().endsWith(".iso")).toList();
    }
  }

  private void restore(List<Path> discs, String target) {
    Call.of(
            data,
            Map.of(),
            Stream.concat(Stream.of("restore", "--to", target), discs.stream()).toArray())
        .succeed();
  }

  private String weft(Stack stack, Object... arguments) {
    return Call.of(data.resolve("workspace"), stack.environment(""), arguments).succeed();
  }
}
