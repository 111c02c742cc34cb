package weft.gateway.browse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.protocol.history.Blame;

class ListingTest {
  @Test
  void aByteOrderMarkCrlfAndAMissingLastLineEndChangeNothing() throws IOException {
    assertThat(read("\ufeffa\r\n\r\nb", 1)).isEqualTo(read("a\n\nb\n", 1));
    assertThat(read("a\n\nb\n\n", 1).lines())
        .extracting(Listing.Line::text)
        .containsExactly("a", "", "b", "");
  }

  @Test
  void controlCharactersAndThoseThatReorderTextAreMadeVisible() throws IOException {
    assertThat(read("\u0001a\rb\t\u202ec\n", 1).lines().getFirst().text())
        .isEqualTo("^Aa^Mb\t<U+202E>c");
  }

  @Test
  void whatIsNotShownAsItIsSaysSo() throws IOException {
    assertThat(read("a\0", 1).note()).contains("binary");
    assertThat(read("", 1).note()).contains("empty");
    assertThat(read("x".repeat(Listing.MOST_BYTES + 1), 1).note()).contains("over 4 MiB");
    assertThat(read("x".repeat(2001), 1).note()).contains("cut at 2000");
    Listing latin = Listing.read(new ByteArrayInputStream(new byte[] {(byte) 0xe4}), 1);
    assertThat(latin.lines().getFirst().text()).isEqualTo("\u00e4");
    assertThat(latin.note()).contains("Latin-1");
  }

  @Test
  void aLongFileIsPagedAndEachPageOfItsBlameStartsWithAnOrigin() throws IOException {
    String text = "x\n".repeat(5003);
    Blame blame =
        new Blame(
            new RevisionId(1, Sid.parse("1.2")),
            List.of(new Blame.Run(Sid.parse("1.1"), 5002), new Blame.Run(Sid.parse("1.2"), 1)),
            List.of(GraphTest.revision("1.1", null, null), GraphTest.revision("1.2", "1.1", null)));

    assertThat(read(text, 1).following()).isEqualTo(5001);
    Listing last = read(text, 5001).with(blame);
    assertThat(last.following()).isZero();
    assertThat(last.note()).isEqualTo("These are lines 5001 to 5003 of 5003.");
    assertThat(last.lines())
        .extracting(line -> line.origin() == null ? "" : line.origin().sid().toString())
        .containsExactly("1.1", "", "1.2");
    assertThatThrownBy(() -> read(text, 5004)).hasMessageContaining("no line 5004");
  }

  private static Listing read(String text, int first) throws IOException {
    return Listing.read(new ByteArrayInputStream(text.getBytes(UTF_8)), first);
  }
}
