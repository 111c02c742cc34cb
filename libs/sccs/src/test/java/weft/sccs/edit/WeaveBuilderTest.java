package weft.sccs.edit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.format.NewDelta;
import weft.testing.Command;
import weft.testing.Needs;

class WeaveBuilderTest {
  @TempDir Path folder;

  @Test
  void csscGetsEveryRevisionOfABranchingHistoryWhetherItIsTextOrNot() throws IOException {
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(seed);
      String end = seed % 3 == 0 ? "\0" : "";
      Map<Sid, List<String>> revisions = new LinkedHashMap<>(Map.of(Sid.FIRST, List.of()));
      WeaveBuilder builder =
          new WeaveBuilder(Settings.empty(), delta(Sid.FIRST), end.getBytes(UTF_8));
      for (int n = 1; n < 40; n++) {
        Sid parent = List.copyOf(revisions.keySet()).get(Math.max(0, n - 1 - random.nextInt(4)));
        Sid sid =
            revisions.containsKey(parent.next()) ? new Sid(1, parent.level(), n, 1) : parent.next();
        List<String> lines = new ArrayList<>(revisions.get(parent));
        lines.removeIf(_ -> random.nextInt(6) == 0);
        random
            .ints(random.nextInt(8), 0, 30)
            .forEach(line -> lines.add(random.nextInt(lines.size() + 1), "line " + line + "\n"));
        revisions.put(sid, lines);
        assertThat(builder.add(parent, delta(sid), (String.join("", lines) + end).getBytes(UTF_8)))
            .isTrue();
      }
      Path file = folder.resolve("s.file" + seed);
      builder.writeTo(file);

      assertThat(SFile.read(file).oddities()).isEmpty();
      Command.of(Needs.cssc("val"), file).succeed();
      revisions.forEach(
          (sid, lines) ->
              assertThat(
                      Command.of(Needs.cssc("get"), "-k", "-p", "-s", "-r" + sid, file)
                          .succeed()
                          .out())
                  .isEqualTo(String.join("", lines) + end));
    }
  }

  @Test
  void aTextBodyDeclinesWhatItCannotHold() throws IOException {
    WeaveBuilder builder =
        new WeaveBuilder(Settings.empty(), delta(Sid.FIRST), "a\n".getBytes(UTF_8));
    for (String content : List.of("no newline", "\1I 1\n", "\0\n")) {
      assertThat(builder.add(Sid.FIRST, delta(Sid.FIRST.next()), content.getBytes(UTF_8)))
          .isFalse();
    }
  }

  private static NewDelta delta(Sid sid) {
    return new NewDelta(sid, "user1", LocalDateTime.of(2020, 1, 2, 3, 4), "A change");
  }
}
