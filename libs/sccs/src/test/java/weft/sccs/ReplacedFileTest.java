package weft.sccs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.LocalDateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.model.Sid;
import weft.sccs.format.Delta;
import weft.sccs.format.NewDelta;
import weft.sccs.format.SccsException;

class ReplacedFileTest {
  @Test
  void aFileThatIsReplacedAfterItsHeaderWasReadIsNeitherPrintedNorCalledDamaged(
      @TempDir Path scratch) throws IOException {
    Path file = scratch.resolve("s.a");
    Path next = scratch.resolve("x.a");
    LocalDateTime time = LocalDateTime.of(2026, 1, 1, 0, 0);
    SFile.create(
        new NewDelta(Sid.FIRST, "user1", time, "one"),
        Files.writeString(scratch.resolve("a"), "1\n"),
        file);
    SFile stale = SFile.read(file);
    Delta first = stale.tip().orElseThrow();
    stale.addDelta(
        first,
        new NewDelta(Sid.FIRST.next(), "user1", time, "two"),
        Files.writeString(scratch.resolve("a"), "2\n"),
        next);
    Files.move(next, file, StandardCopyOption.ATOMIC_MOVE);
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    assertThatThrownBy(() -> stale.extract(first, out))
        .isInstanceOf(SccsException.class)
        .hasMessage("it was changed while it was being read");
    assertThat(out.size()).isZero();
  }
}
