package weft.convert;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import weft.scratch.Scratch;

class VersionedTreeTest {
  @Test
  void everyVersionReadsAsACopyOfTheWholeTreeWould() throws IOException {
    for (int seed = 0; seed < 30; seed++) {
      try (Scratch scratch = seed % 2 == 0 ? Scratch.onDisk() : Scratch.inMemory()) {
        VersionedTree<String> tree = new VersionedTree<>(scratch, String.class);
        List<Map<String, String>> versions = write(tree, new Random(seed));
        for (int version = 0; version < versions.size(); version++) {
          Map<String, String> found = new TreeMap<>();
          tree.walk(
              version,
              "",
              (path, value) -> {
                if (value != null) {
                  assertThat(found.put(path, value)).isNull();
                }
              });
          assertThat(found)
              .as("seed %d, version %d", seed, version)
              .isEqualTo(versions.get(version));
          for (Map.Entry<String, String> file : found.entrySet()) {
            assertThat(tree.get(version, file.getKey())).isEqualTo(file.getValue());
          }
        }
      }
    }
  }

  private static List<Map<String, String>> write(VersionedTree<String> tree, Random random) {
    List<Map<String, String>> versions = new ArrayList<>(List.of(Map.of()));
    for (int version = 1; version < 25; version++) {
      Map<String, String> now = new TreeMap<>(versions.getLast());
      for (int step = 0; step < 3; step++) {
        String path = pathFrom(random);
        int earlier = random.nextInt(version);
        String from = pathFrom(random);
        Map<String, String> arriving = new TreeMap<>();
        int kind = random.nextInt(4);
        if (kind == 0) {
          tree.remove(version, path);
        } else if (kind == 1 && tree.copy(version, path, earlier, from)) {
          versions
              .get(earlier)
              .forEach(
                  (name, value) -> {
                    if ((name + "/").startsWith(from + "/")) {
                      arriving.put(path + name.substring(from.length()), value);
                    }
                  });
        } else {
          arriving.put(path, version + "." + step);
          tree.put(version, path, version + "." + step);
        }
        now.keySet()
            .removeIf(name -> (name + "/").startsWith(path + "/") || path.startsWith(name + "/"));
        now.putAll(arriving);
      }
      versions.add(now);
    }
    return versions;
  }

  private static String pathFrom(Random random) {
    return random
        .ints(1 + random.nextInt(3), 0, 3)
        .mapToObj(List.of("a", "a.c", "é")::get)
        .collect(Collectors.joining("/"));
  }
}
