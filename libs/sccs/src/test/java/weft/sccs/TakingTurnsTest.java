package weft.sccs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static weft.sccs.Fixtures.bytes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import weft.model.Sid;
import weft.sccs.bytes.Bytes;
import weft.sccs.format.Delta;

/** Weft and CSSC add deltas to one s-file in turn, and both must return all that was stored. */
class TakingTurnsTest {
  @TempDir Path directory;

  private final Map<Sid, byte[]> stored = new HashMap<>();
  private Random random;
  private boolean binary;
  private Path file;
  private Path working;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("weft.seeds", 30));
  }

  @ParameterizedTest(name = "seed {0}")
  @MethodSource("seeds")
  void everyRevisionSurvivesBothTools(int seed) throws IOException {
    random = new Random(seed * 7919L);
    binary = seed % 5 == 4;
    file = directory.resolve("s.file");
    working = directory.resolve("file");
    start();
    for (int turn = 0; turn < 12; turn++) {
      SFile read = SFile.read(file);
      Delta base = random.nextBoolean() ? read.tip().orElseThrow() : pick(read.revisions());
      if (random.nextBoolean()) {
        addWithWeft(read, base, turn);
      } else {
        addWithCssc(read, base);
      }
    }
    assertThat(Cssc.validates(file)).isTrue();
    SFile read = SFile.read(file);
    Map<Sid, Fingerprint> fingerprints = read.fingerprints();
    assertThat(fingerprints).containsOnlyKeys(stored.keySet());
    for (Delta delta : read.revisions()) {
      byte[] content = stored.get(delta.sid());
      assertThat(Fixtures.get(read, delta)).as("Weft's %s", delta).isEqualTo(content);
      assertThat(Cssc.get(file, delta.sid())).as("CSSC's %s", delta).isEqualTo(content);
      assertThat(fingerprints).containsEntry(delta.sid(), Fixtures.fingerprint(content));
    }
  }

  private void start() throws IOException {
    stored.put(Sid.FIRST, edit(Sid.FIRST));
    if (random.nextBoolean()) {
      SFile.create(Fixtures.newDelta(Sid.FIRST), working, file);
    } else {
      cssc("admin", binary ? List.of("-b", "-ifile", "s.file") : List.of("-ifile", "s.file"));
    }
    Files.delete(working);
  }

  private void addWithWeft(SFile read, Delta base, int turn) throws IOException {
    Sid from = base.sid();
    Sid sid =
        read.revision(from.next()).isEmpty()
            ? from.next()
            : new Sid(from.release(), from.level(), 100 * (turn + 1), 1);
    stored.put(sid, edit(from));
    assertThat(read.accepts(working)).isTrue();
    Path out = directory.resolve("x.file");
    read.addDelta(base, Fixtures.newDelta(sid), working, out);
    Files.move(out, file, StandardCopyOption.REPLACE_EXISTING);
    Files.delete(working);
  }

  private void addWithCssc(SFile read, Delta base) throws IOException {
    List<String> get = new ArrayList<>(List.of("-e", "-r" + base.sid()));
    // CSSC errs where a list names a delta that has lists, so those are left to other tests.
    Delta other = pick(read.revisions());
    int choice = binary || !other.listed().isEmpty() ? -1 : random.nextInt(5);
    switch (choice) {
      case 0 -> get.add("-i" + other.sid());
      case 1 -> get.add("-x" + other.sid());
      default -> {}
    }
    get.add("s.file");
    cssc("get", get);
    byte[] content = edit(base.sid());
    cssc("delta", List.of("-ycomment", "s.file"));
    if (choice == 2) {
      ignoreInNewest(other);
    }
    Sid sid = SFile.read(file).deltas().getFirst().sid();
    // A list changes what the new revision holds, so there CSSC says what is right.
    stored.put(sid, choice >= 0 && choice <= 2 ? Cssc.get(file, sid) : content);
    if (random.nextInt(6) == 0) {
      cssc("rmdel", List.of("-r" + sid, "s.file"));
      stored.remove(sid);
    }
  }

  /** CSSC's delta has no -g, but its get obeys ignore lists. */
  private void ignoreInNewest(Delta ignored) throws IOException {
    String text = Files.readString(file, ISO_8859_1);
    String rest = text.substring(text.indexOf('\n') + 1);
    Files.delete(file);
    String listed = rest.replaceFirst("\1c", "\1g " + ignored.serial() + "\n\1c");
    Files.write(file, Fixtures.sealed("^Ah", bytes(listed)));
  }

  /** Writes a changed copy of a revision to the working file. */
  private byte[] edit(Sid from) throws IOException {
    byte[] old = stored.getOrDefault(from, new byte[0]);
    List<String> lines = new ArrayList<>(Bytes.latin1(old, 0, old.length).lines().toList());
    for (int edits = random.nextInt(8); edits > 0; edits--) {
      int at = random.nextInt(lines.size() + 1);
      if (random.nextInt(3) == 0) {
        lines.subList(at, Math.min(lines.size(), at + 1 + random.nextInt(4))).clear();
      } else {
        lines.add(at, pick(List.of("", "}", "%I% \351", "line " + random.nextInt(1000))));
      }
    }
    if (binary) {
      lines.add("\0".repeat(1 + random.nextInt(90)));
    }
    byte[] content = bytes(lines.isEmpty() ? "" : String.join("\n", lines) + "\n");
    Files.write(working, content);
    return content;
  }

  private <T> T pick(List<T> items) {
    return items.get(random.nextInt(items.size()));
  }

  private void cssc(String command, List<String> arguments) {
    Cssc.command(command, arguments).in(directory).succeed();
  }
}
