package weft.sccs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.model.Sid;

class SidTest {
  @Test
  void sidsSortByNumberWithBranchesAfterTheirRoot() {
    assertThat(Stream.of("2.1", "1.10", "1.2.1.1", "1.9", "1.2").map(Sid::parse).sorted())
        .map(Sid::toString)
        .containsExactly("1.2", "1.2.1.1", "1.9", "1.10", "2.1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "1", "1.", "1.2.3", "1.2.3.4.5", "1.-2", "+1.2", "1.2.0.1", "1.4294967297"})
  void aMalformedSidIsRefused(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Sid.parse(text))
        .withMessage('"' + text + "\" is not a SID");
  }

  @ParameterizedTest
  @CsvSource({
    "1.0,1.1",
    "8.9,8.10",
    "1.2.1.1,1.2.1.2",
    "1.32766,1.32767",
    "1.32767,2.1",
    "0.3,1.1"
  })
  void nextStaysWithinWhatCsscReads(String sid, String next) {
    assertThat(Sid.parse(sid).next()).hasToString(next);
  }

  @Test
  void aFullBranchHasNoNext() {
    assertThatIllegalStateException().isThrownBy(() -> Sid.parse("1.1.1.32767").next());
  }
}
