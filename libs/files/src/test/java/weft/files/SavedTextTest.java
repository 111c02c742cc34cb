package weft.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SavedTextTest {
  @ParameterizedTest
  @CsvSource({"UTF-8,false", "UTF-8,true", "UTF-16LE,true", "UTF-16BE,true", "windows-1252,false"})
  void shortTextsReadTheSameHoweverTheyWereSaved(String charset, boolean marked)
      throws IOException {
    for (String text :
        List.of("", "a", "Gr\u00f6\u00dfe\n", "u\nd\u00f6\na\n", "\u201cx\u201d \u20ac")) {
      assertThat(
              SavedText.decode(
                  ((marked ? "\uFEFF" : "") + text).getBytes(Charset.forName(charset))))
          .isEqualTo(text);
    }
  }

  @Test
  void storedBytesThatAreNotUtf8KeepOneCharEach() {
    assertThat(SavedText.ofStored(new byte[] {(byte) 0x81, (byte) 0xe9})).isEqualTo("\u0081\u00e9");
    assertThat(SavedText.ofStored("\uFFFD\u00e9".getBytes(UTF_8))).isEqualTo("\uFFFD\u00e9");
  }
}
