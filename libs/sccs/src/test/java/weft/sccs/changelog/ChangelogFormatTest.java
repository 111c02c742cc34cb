package weft.sccs.changelog;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.model.Sid;
import weft.sccs.changelog.ChangelogFormat.FileRevision;

class ChangelogFormatTest {
  private static String entry(String author, String path, String comment) throws IOException {
    StringBuilder out = new StringBuilder();
    ChangelogFormat.append(
        out,
        Instant.parse("2026-09-02T21:06:25Z"),
        ZoneId.of("Europe/Berlin"),
        author,
        List.of(new FileRevision(path, Sid.parse("1.19")), new FileRevision("util.c", Sid.FIRST)),
        comment);
    return out.toString();
  }

  @Test
  void anEntryHasTheFormOfSccslog() throws IOException {
    assertThat(entry("user1", "main.c", "One\r\n\ttwo\n"))
        .isEqualTo(
            "Wed Sep  2 23:06:25 2026 user1\n\t* main.c 1.19\n\t* util.c 1.1\n\t  One\n\t  \ttwo\n\n");
  }

  @Test
  void noTextCanStartALineOfItsOwn() throws IOException {
    assertThat(entry("user1\nX", "a\r\u2028b", "\n* c 1.1\033[2J\rWed").lines())
        .containsExactly(
            "Wed Sep  2 23:06:25 2026 user1\\x0aX",
            "\t* a\\x0d\\u2028b 1.19",
            "\t* util.c 1.1",
            "\t  ",
            "\t  * c 1.1\\x1b[2J",
            "\t  Wed",
            "");
  }
}
