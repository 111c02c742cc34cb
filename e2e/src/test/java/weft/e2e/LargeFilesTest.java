package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Call;
import weft.e2e.harness.Caller;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Wires;
import weft.files.Sha256;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Payload;
import weft.protocol.history.ProjectSize;
import weft.testing.Command;
import weft.testing.Needs;

/** What large files cost in the store, on the wire, in a workspace and on a disc. */
class LargeFilesTest {
  private static final int MB = 1_000_000;

  private final Stack stack = Stack.shared();
  private final Random random = new Random(15);

  @TempDir Path scratch;
  private Wires wires;

  @BeforeEach
  void connect() throws IOException {
    wires = new Wires(List.of(stack.url()));
  }

  @AfterEach
  void disconnect() throws IOException {
    wires.close();
  }

  @Test
  void tenInsertionsCostWhatChanged() throws IOException {
    Desk desk = stack.newProject("boards", scratch, Map.of("a", "1\n"));
    Desk other = new Desk(stack, "boards", scratch, "");
    desk.run("plan", "set", "boards", "--projects", "boards", "--incremental");
    try {
      byte[] content = noise(30 * MB);
      add(desk, "board", content);
      other.run("update");
      desk.run("archive", "run", "--plan", "boards", "--wait");

      for (int n = 0; n < 10; n++) {
        content = inserted(content, 200_000);
        edit(desk, "board", content);
        wired(desk, "checkin", "-m", "Insert").succeed();
        assertThat(wires.sent.take()).isBetween(200_000L, MB - 1L);
        wires.received.take();
        wired(other, "update").succeed();
        assertThat(wires.received.take()).isBetween(200_000L, MB - 1L);
        assertHas(other, "board", content);
      }
      desk.run("archive", "run", "--plan", "boards", "--wait");
    } finally {
      desk.run("plan", "remove", "boards");
    }

    ProjectSize size = stack.project("boards").size();
    assertThat(size.stored()).isBetween(32L * MB, 40L * MB);
    assertThat(size.unpacked()).isEqualTo(2 + 11 * 31L * MB);
    assertThat(desk.run("project", "list"))
        .containsPattern("boards +12 +12 +3[2-9]\\.\\d MB +341\\.0 MB");
    List<Path> discs = stack.discs("boards");
    assertThat(discs).hasSize(2);
    assertThat(Files.size(discs.getLast())).isLessThanOrEqualTo(12L * MB);
    assertThat(
            stack
                .gateway()
                .archives()
                .find(new ProjectName("boards"), new ProjectPath("board"), 1)
                .getFirst()
                .discs())
        .hasSize(2);
    assertThat(ownBytes(desk) + ownBytes(other)).isLessThan(100_000);
    assertThat(Call.of(other.root, Map.of("WEFT_HOME", scratch.toString()), "status").succeed())
        .isEmpty();
  }

  @Test
  void aCheckinAndAnUpdateThatAreCutAtNineTenthsGoOnFromThere() throws IOException {
    Desk desk = stack.newProject("resumed-large", scratch, Map.of("a", "1\n"));
    Desk other = new Desk(stack, "resumed-large", scratch, "");
    byte[] content = noise(30 * MB);
    Files.write(desk.root.resolve("image"), content);
    desk.run("add", "image");

    wires.sent.cutAfter(27L * MB);
    assertThat(wired(desk, "checkin", "-m", "Add").fail())
        .contains("it goes on from what has arrived");
    wires.sent.take();
    wired(desk, "checkin", "-m", "Add").succeed();
    assertThat(wires.sent.take()).isBetween(3L * MB, 6L * MB);

    wires.received.cutAfter(27L * MB);
    assertThat(wired(other, "update").fail()).contains("broke off");
    assertThat(other.root.resolve("image")).doesNotExist();
    wires.received.take();
    wired(other, "update").succeed();
    assertThat(wires.received.take()).isBetween(3L * MB, 4L * MB);
    assertHas(other, "image", content);
    assertThat(ownBytes(other)).isLessThan(100_000);
  }

  @Test
  void textIsCompressedInBothDirections() throws IOException {
    Desk desk = stack.newProject("wordy", scratch, Map.of("a", "1\n"));
    Desk other = new Desk(stack, "wordy", scratch, "");
    String text =
        IntStream.range(0, 100_000)
            .mapToObj(n -> "This is line " + n + "\n")
            .collect(Collectors.joining());
    desk.write("long", text);
    desk.run("add", "long");

    wired(desk, "checkin", "-m", "Add").succeed();
    wired(other, "update").succeed();

    assertThat(wires.sent.take() + wires.received.take()).isLessThan(text.length() / 5);
    assertThat(other.read("long")).isEqualTo(text);
  }

  @Test
  void aBodyThatIsNotCompressedAsItSaysIsRefusedAsSuch() throws IOException {
    stack.newProject("garbled", scratch, Map.of("a", "1\n"));

    HttpResponse<String> reply =
        Caller.admin()
            .send(
                "POST",
                "/api/v1/projects/garbled/packs",
                Payload.of(noise(100)),
                "Content-Encoding",
                "zstd");

    assertThat(reply.statusCode()).isEqualTo(400);
    assertThat(reply.body()).contains("is no whole zstd stream");
  }

  @Test
  void revertsMovesCopiesAndConflictsUseTheFileOnDisk() throws IOException {
    Desk desk = stack.newProject("reused", scratch, Map.of("a", "1\n"));
    Desk other = new Desk(stack, "reused", scratch, "");
    byte[] first = noise(5 * MB);
    Files.write(desk.root.resolve("twin"), first);
    desk.root.resolve("twin").toFile().setExecutable(true);
    desk.run("add", "twin");
    add(desk, "model", first);
    wired(other, "update").succeed();
    assertThat(wires.received.take()).isLessThan(6L * MB);
    assertThat(other.mode("model") + other.mode("twin")).isEqualTo("r--r-x");

    edit(other, "model", inserted(first, 10));
    wired(other, "revert", "model").succeed();
    assertHas(other, "model", first);
    Files.delete(other.root.resolve("model.saved"));

    byte[] second = inserted(first, 10);
    desk.run("mv", "model", "moved");
    Files.delete(desk.root.resolve("moved"));
    Files.write(desk.root.resolve("moved"), second);
    desk.run("checkin", "-m", "Move and change");
    wired(other, "update").succeed();
    assertHas(other, "moved", second);

    byte[] mine = inserted(second, 10);
    byte[] theirs = inserted(second, 10);
    Files.delete(other.root.resolve("moved"));
    Files.write(other.root.resolve("moved"), mine);
    edit(desk, "moved", theirs);
    desk.run("checkin", "-m", "Change");
    assertThat(wired(other, "update").fail()).contains("is not text");
    assertHas(other, "moved", mine);
    assertHas(other, "moved.theirs", theirs);
    wired(other, "resolve", "--theirs", "moved").succeed();
    assertHas(other, "moved", theirs);
    assertThat(wires.received.take()).isLessThan(3L * MB);
  }

  @Test
  void everyWayOutGivesTheContentAndNoPointer() throws IOException {
    Desk desk = stack.newProject("ways", scratch, Map.of("a", "1\n"));
    byte[] first = noise(2 * MB);
    byte[] second = inserted(first, 10);
    add(desk, "rom", first);
    edit(desk, "rom", second);
    desk.run("checkin", "-m", "Change");
    desk.run("archive", "run", "ways", "--wait");
    Path disc = stack.discs("ways").getLast();

    assertThat(Sha256.of(desk.weft("cat", "-r", "1.1", "rom").succeed().bytes()))
        .isEqualTo(Sha256.of(first));
    desk.run("checkout", "ways", scratch.resolve("release"), "--keywords");
    assertThat(Sha256.of(scratch.resolve("release/rom"))).isEqualTo(Sha256.of(second));
    desk.run("export", "ways", "--sccs", scratch.resolve("exported"));
    desk.run("restore", disc, "--path", "rom", "--to", scratch.resolve("one"));
    try (OutputStream out = Files.newOutputStream(scratch.resolve("s.rom"))) {
      stack.project("ways").sfile(new ProjectPath("rom"), null, null, out);
    }
    assertThat(Listing.of(scratch.resolve("one"))).containsOnlyKeys("SCCS/s.rom");
    for (String sFile : List.of("exported/SCCS/s.rom", "one/SCCS/s.rom", "s.rom")) {
      assertThat(
              Stream.of("-r1.1", "-r1.2")
                  .map(
                      sid ->
                          Sha256.of(
                              Command.of(
                                      Needs.cssc("get"),
                                      "-s",
                                      "-k",
                                      "-p",
                                      sid,
                                      scratch.resolve(sFile))
                                  .succeed()
                                  .bytes())))
          .as(sFile)
          .containsExactly(Sha256.of(first), Sha256.of(second));
    }

    assertThat(desk.run("restore", disc, "--to", scratch.resolve("whole")))
        .contains("Large files are in chunks");
    for (List<String> source :
        List.of(List.of("ways"), List.of("--from", scratch.resolve("whole").toString()))) {
      Path git = Files.createTempDirectory(scratch, "git");
      Command.of(Needs.program("git", "git"), "init", "-q").in(git).succeed();
      Command.of("git", "fast-import")
          .in(git)
          .reading(
              desk.weft(Stream.concat(Stream.of("export", "--git"), source.stream()).toArray())
                  .succeed()
                  .bytes())
          .succeed();
      assertThat(
              Command.of("git", "log", "--all", "--format=%H", "--", "rom")
                  .in(git)
                  .succeed()
                  .out()
                  .lines()
                  .map(
                      commit ->
                          Sha256.of(
                              Command.of("git", "show", commit + ":rom")
                                  .in(git)
                                  .succeed()
                                  .bytes())))
          .containsExactly(Sha256.of(second), Sha256.of(first));
    }

    desk.run("restore", disc, "--changeset", 2, "--to", scratch.resolve("earlier"));
    desk.run("import", scratch.resolve("earlier"), "ways-earlier");
    assertThat(stack.project("ways-earlier").head().digest())
        .isEqualTo(stack.project("ways").changeset(2).digest());
    assertHas(new Desk(stack, "ways-earlier", scratch, ""), "rom", first);

    // An exported s-file holds its revisions itself, so they come whole.
    desk.run("import", scratch.resolve("exported"), "ways-plain");
    assertHas(new Desk(stack, "ways-plain", scratch, ""), "rom", second);
  }

  private Call wired(Desk desk, Object... arguments) {
    Map<String, String> environment = stack.environment(stack.adminToken());
    environment.put("WEFT_URL", wires.url().toString());
    return Call.of(desk.root, environment, arguments);
  }

  private static void add(Desk desk, String path, byte[] content) throws IOException {
    Files.write(desk.root.resolve(path), content);
    desk.run("add", path);
    desk.run("checkin", "-m", "Add");
  }

  private static void edit(Desk desk, String path, byte[] content) throws IOException {
    desk.run("edit", path);
    Files.write(desk.root.resolve(path), content);
  }

  private static void assertHas(Desk desk, String path, byte[] content) throws IOException {
    assertThat(Sha256.of(desk.root.resolve(path))).as(path).isEqualTo(Sha256.of(content));
  }

  private static long ownBytes(Desk desk) throws IOException {
    try (Stream<Path> files = Files.walk(desk.root.resolve(".weft"))) {
      return files.filter(Files::isRegularFile).mapToLong(file -> file.toFile().length()).sum();
    }
  }

  private byte[] inserted(byte[] content, int size) {
    int at = random.nextInt(content.length);
    return ByteBuffer.allocate(content.length + size)
        .put(content, 0, at)
        .put(noise(size))
        .put(content, at, content.length - at)
        .array();
  }

  private byte[] noise(int size) {
    byte[] bytes = new byte[size];
    random.nextBytes(bytes);
    return bytes;
  }
}
