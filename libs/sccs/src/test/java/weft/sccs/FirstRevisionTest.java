package weft.sccs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.model.Sid;
import weft.sccs.edit.FirstRevision;
import weft.sccs.format.NewDelta;

class FirstRevisionTest {
  @Test
  void itEqualsTheSFileThatIsStreamed(@TempDir Path scratch) throws IOException {
    NewDelta delta =
        new NewDelta(Sid.FIRST, "user1", LocalDateTime.of(2020, 1, 2, 3, 4, 5), "wh\u00fd");
    Random random = new Random(1);
    for (int round = 0; round < 200; round++) {
      String letters = round % 2 == 0 ? "ab\u00e9\n" : "abcdefgh\n\n\1\0";
      StringBuilder text = new StringBuilder();
      random.ints(round, 0, letters.length()).forEach(at -> text.append(letters.charAt(at)));
      byte[] content = text.append(round % 3 == 0 ? "" : "\n").toString().getBytes(UTF_8);
      SFile.create(
          delta, Files.write(scratch.resolve("content"), content), scratch.resolve("s.content"));

      assertThat(scratch.resolve("s.content"))
          .hasBinaryContent(FirstRevision.sFileOf(delta, content));
    }
  }
}
