package weft.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Listing;
import weft.e2e.harness.Stack;
import weft.e2e.harness.Topics;
import weft.model.ProjectName;

class BurnTest {
  private final Stack stack = Stack.shared();
  @TempDir Path scratch;

  @Test
  void aRepeatedArchiveEventOrRunBurnsNoSecondDisc() throws Exception {
    Desk desk = stack.newProject("once", scratch, Map.of("a", "1\n"));
    stack.newProject("after", scratch, Map.of("a", "1\n"));
    desk.run("archive", "run", "once", "--wait");
    Topics topics = new Topics(stack);

    topics.deliver(
        "weft.archive",
        "once",
        topics.read("weft.archive", "once").getFirst(),
        "burner-agent.embedded");
    assertThat(desk.run("archive", "run", "once", "--wait")).startsWith("Nothing has changed");
    // The agent burns in order, so whatever the repeat caused has happened by the end of this.
    desk.run("archive", "run", "after", "--wait");

    assertThat(stack.discs("once")).hasSize(1);
    assertThat(stack.gateway().archives().list(new ProjectName("once"), 10))
        .singleElement()
        .satisfies(job -> assertThat(job.attempts()).hasSize(1));
    assertThat(desk.run("archive", "list", "once"))
        .contains("verified", "simulated DVD+R " + stack.discs("once").getFirst());
    assertThat(desk.run("agents")).contains("embedded", "(simulated)");
  }

  @Test
  void aDamagedImageIsRepairedOrWithoutItsParityNamesWhatIsLost() throws IOException {
    Desk desk =
        stack.newProject(
            "scratched", scratch, Map.of("good", "good\n", "bad", "the line to scratch\n"));
    desk.run("archive", "run", "scratched", "--wait");
    Path disc = stack.discs("scratched").getFirst();
    Path image =
        Files.writeString(
            scratch.resolve("copy.iso"),
            Files.readString(disc, ISO_8859_1).replace("line to scratch", "line to scrutch"),
            ISO_8859_1);

    assertThat(desk.run("restore", image, "--to", scratch.resolve("mended")))
        .contains("Restored 3 files", "parity repaired 1 damaged sector");
    String bytes = Files.readString(image, ISO_8859_1);
    Files.writeString(image, bytes.substring(0, bytes.indexOf("*dvdisaster*RS02\0")), ISO_8859_1);
    assertThat(desk.refused("restore", image, "--to", scratch.resolve("part")))
        .contains("SCCS/s.bad");
    assertThat(Listing.of(scratch.resolve("part")))
        .containsOnlyKeys("SCCS/s.good", "SCCS/weft/log");
    assertThat(desk.run("restore", "dev=sim:" + disc, "--to", scratch.resolve("whole")))
        .contains("Restored 3 files of scratched at changeset 1");
    Path belowDev = Files.createTempFile(Path.of("/dev/shm"), "weft-", ".iso");
    try {
      assertThat(
              desk.run(
                  "restore",
                  Files.write(belowDev, Files.readAllBytes(disc)),
                  "--to",
                  scratch.resolve("from-memory")))
          .startsWith("Restored 3 files");
    } finally {
      Files.delete(belowDev);
    }
  }

  @Test
  void anArchiveIsOneChangesetWithExactNamesWhateverIsCheckedInMeanwhile() throws IOException {
    String stem = "a name that is far too long for Joliet ".repeat(3);
    Desk desk =
        stack.newProject(
            "busy",
            scratch,
            Map.of("Makefile", "1\n", "makefile", "2\n", stem + "1", "3\n", stem + "2", "4\n"));
    desk.run("export", "busy", "--sccs", scratch.resolve("before"));

    stack.signal("STOP", "burner-agent");
    try {
      desk.run("archive", "run", "busy");
      desk.change("Makefile", "later\n", "During the run");
      desk.create("new", "later\n");
    } finally {
      stack.signal("CONT", "burner-agent");
    }
    Stack.eventually().until(() -> !stack.discs("busy").isEmpty());

    assertThat(desk.run("restore", stack.discs("busy").getFirst(), "--to", scratch.resolve("back")))
        .contains("busy at changeset 1");
    assertThat(Listing.of(scratch.resolve("back")))
        .hasSize(5)
        .isEqualTo(Listing.of(scratch.resolve("before")));
  }
}
