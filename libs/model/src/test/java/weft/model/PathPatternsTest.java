package weft.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PathPatternsTest {
  @Test
  void namesMatchAtAnyDepthAndPathsFromTheRoot() {
    assertThat(matching("*.BRD")).containsExactly("a.brd", "hw/Main.Brd", "hw/old/b.brd");
    assertThat(matching("/hw/*.brd")).containsExactly("hw/Main.Brd");
    assertThat(matching("hw/**/*.brd")).containsExactly("hw/Main.Brd", "hw/old/b.brd");
    assertThat(matching("old/")).containsExactly("hw/old/b.brd");
    assertThat(matching("/hw", "!old")).containsExactly("hw/Main.Brd");
    assertThat(matching("!/a.brd", "?.brd", "!/hw/old/b.brd")).containsExactly("a.brd");
    assertThat(matching(PathPatterns.quote("x[1]*"))).containsExactly("x[1]*");
  }

  @Test
  void randomPatternsAgreeWithTheJdksGlobs() {
    Random random = new Random(1);
    for (int round = 0; round < 5000; round++) {
      String pattern = text(random, "a", "b", "*", "?", "[ab]", "[!a]", "[a-c]");
      String name = text(random, "a", "b", "c", "d");
      assertThat(new PathPatterns(List.of(pattern)).matches(new ProjectPath(name)))
          .as("%s on %s", pattern, name)
          .isEqualTo(
              FileSystems.getDefault().getPathMatcher("glob:" + pattern).matches(Path.of(name)));
    }
  }

  private static String text(Random random, String... parts) {
    return random
        .ints(1 + random.nextInt(5), 0, parts.length)
        .mapToObj(n -> parts[n])
        .collect(Collectors.joining());
  }

  private static List<String> matching(String... patterns) {
    return Stream.of("a.brd", "hw/Main.Brd", "hw/old/b.brd", "x[1]*", "x1y")
        .filter(path -> new PathPatterns(List.of(patterns)).matches(new ProjectPath(path)))
        .toList();
  }
}
