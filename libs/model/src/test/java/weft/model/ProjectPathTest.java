package weft.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ProjectPathTest {
  @ParameterizedTest
  @ValueSource(strings = {"a/b.c", "./a//b.c", "a/../a/b.c", "a/./b.c/"})
  void spellingsOfOnePathAreEqual(String spelling) {
    assertThat(new ProjectPath(spelling).value()).isEqualTo("a/b.c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        ".",
        "/etc/passwd",
        "../x",
        "a/../../x",
        "SCCS/s.x",
        "a/.WEFT/state",
        "a\0b",
        "caf\uFFFD",
        "\uD800"
      })
  void pathsThatEscapeOrCannotBeStoredAreRefused(String path) {
    assertThatThrownBy(() -> new ProjectPath(path))
        .isInstanceOf(InvalidValueException.class)
        .hasMessageContaining("cannot be a project path");
  }

  @Test
  void aNameLeavesRoomForTheSFilePrefix() {
    assertThat(new ProjectPath("x".repeat(253)).value()).hasSize(253);
    assertThatThrownBy(() -> new ProjectPath("x".repeat(254))).hasMessageContaining("253 bytes");
  }

  @Test
  void aDecomposedNameIsKeptButComposesLikeTheOther() {
    ProjectPath decomposed = new ProjectPath("Cafe\u0301");

    assertThat(decomposed.value()).isEqualTo("Cafe\u0301");
    assertThat(decomposed.composed()).isEqualTo("Caf\u00e9");
    assertThat(decomposed.folded()).isEqualTo("caf\u00e9");
  }
}
