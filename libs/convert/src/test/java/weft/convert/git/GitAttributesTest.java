package weft.convert.git;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class GitAttributesTest {
  @Test
  void lockableAndBinaryFilesAreNeverMerged() {
    String text =
        "# *.c binary\r\n* text=auto\r\n*.net lockable\r\n\r\n  /a[[:space:]]b -merge -diff\r\n\"c d/*\" binary\r\nfree.net -lockable\r\n*.asc cad\r\n[attr]cad -merge -diff\r\n";
    GitAttributes attributes = new GitAttributes();

    assertThat(attributes.neverMerged("", text)).containsExactly("*.net", "/a b", "c d/*", "*.asc");
    assertThat(attributes.neverMerged("hw/", text))
        .containsExactly("/hw/**/*.net", "/hw/a b", "/hw/c d/*", "/hw/**/*.asc");
  }
}
