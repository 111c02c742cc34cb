package weft.convert;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class AuthorsTest {
  @Test
  void aNameIsFoundInEitherCaseAndEitherEncodingOfItsAccents() {
    Authors authors = new Authors(Map.of("Use\u0301r One", "user1"));

    assertThat(authors.nameOf("us\u00e9r one <one@example.org>")).isEqualTo("user1");
    assertThat(authors.nameOf("user one <one@example.org>"))
        .isEqualTo("user one <one@example.org>");
  }
}
