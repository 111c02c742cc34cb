package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.Desk;
import weft.e2e.harness.Stack;
import weft.testing.Command;
import weft.testing.Needs;

/** The launcher's AOT caches, which may make a command quicker but never different. */
class StartUpCacheTest {
  @TempDir Path work;

  @Test
  void everyRehearsalRunsToItsEnd() {
    assertThat(Command.of(Needs.root().resolve("script/make-caches")).succeed().err()).isEmpty();
  }

  @Test
  void everydayCommandsLoadNoPicocliAndMakeNoClass() throws IOException {
    Command.of(Needs.root().resolve("script/make-caches")).succeed();
    Desk desk = Stack.shared().newProject("quick-start", work, Map.of("a", "a\n"));
    Path log = work.resolve("classes");
    Path initialised = work.resolve("initialised");
    for (String line : List.of("update", "edit a", "status", "checkin -m Change a", "log -n 5")) {
      if (line.equals("status")) {
        desk.write("a", "b\n");
      }
      desk.weft((Object[]) line.split(" ", -1))
          .with(
              Map.of(
                  "WEFT_NO_CACHE",
                  "",
                  "_JAVA_OPTIONS",
                  "-Xlog:class+load:file=" + log + " -Xlog:class+init:file=" + initialised))
          .succeed();
      assertThat(Files.readAllLines(initialised))
          .as(line)
          .anyMatch(step -> step.contains("Initializing 'weft/cli/Weft'"))
          .noneMatch(step -> step.contains("Initializing 'java/math/BigDecimal'"));
      assertThat(Files.readAllLines(log))
          .as(line)
          .anyMatch(loaded -> loaded.contains("weft.cli.Weft source: shared objects"))
          .filteredOn(
              loaded ->
                  loaded.contains("picocli.")
                      || !loaded.matches(".*source: (shared objects|jrt:|file:).*"))
          .isEmpty();
    }
  }

  @Test
  void theLibrariesWhoseDecimalsAreLazyStillComputeWithThem() throws Exception {
    URL jar = Needs.root().resolve("deploy/commands/target/weft.jar").toUri().toURL();
    try (URLClassLoader joined =
        new URLClassLoader(new URL[] {jar}, ClassLoader.getPlatformClassLoader())) {
      Class<?> times = joined.loadClass("org.apache.commons.io.file.attribute.FileTimes");
      assertThat(
              times.getMethod("toNtfsTime", FileTime.class).invoke(null, FileTime.fromMillis(1000)))
          .isEqualTo(116_444_736_010_000_000L);

      Object factory =
          joined.loadClass("com.fasterxml.jackson.core.JsonFactory").getConstructor().newInstance();
      Object parser =
          factory.getClass().getMethod("createParser", String.class).invoke(factory, "7.5 1e30");
      Class<?> type = joined.loadClass("com.fasterxml.jackson.core.JsonParser");
      Callable<Object> nextAsLong =
          () -> {
            type.getMethod("nextToken").invoke(parser);
            type.getMethod("getDecimalValue").invoke(parser);
            return type.getMethod("getLongValue").invoke(parser);
          };
      assertThat(nextAsLong.call()).isEqualTo(7L);
      assertThatThrownBy(nextAsLong::call).rootCause().hasMessageContaining("out of range of long");
    }
  }

  @Test
  void statusThroughTheLauncherSeesAChangeThatKeepsSizeAndTime() throws IOException {
    Map<String, String> files =
        IntStream.range(0, 250).boxed().collect(Collectors.toMap(n -> "d/f" + n, _ -> "one\n"));
    Desk desk = Stack.shared().newProject("same-stamp", work, files);
    FileTime time = Files.getLastModifiedTime(desk.root.resolve("d/f7"));
    desk.write("d/f7", "two\n");
    Files.setLastModifiedTime(desk.root.resolve("d/f7"), time);

    assertThat(desk.weft("status").succeed().out()).isEqualTo("modified  d/f7 (not locked)\n");
  }

  @Test
  void aCacheIsMadeOnceAndAgainForAnotherBuildAndAFailureIsSilent() {
    String script =
        """
        mkdir -p lib/cli script; cp "$ROOT/weft" .; cp -r "$ROOT/script/lib" script; ln -s weft what
        cp -r "$ROOT"/deploy/commands/target/{weft.jar,lib} lib/cli; echo '@(#)found' >file
        made() { stat -c '%i %y' lib/cli/cache/*.aot; }
        WEFT_NO_CACHE=1 ./what file; [[ ! -e lib/cli/cache ]]
        ./what file; first=$(made)
        JDK_JAVA_OPTIONS=-XX:AOTMode=on ./what file 2>/dev/null; [[ $(made) == "$first" ]]
        # An older time, as a package's upgrade can leave; and a recording that fails.
        touch -d 2020-01-01 lib/cli/weft.jar; sed -i 's/AOTMode=record/AOTMode=broken/' script/lib/cache.sh
        ./what file; second=$(made); [[ $second != "$first" && ! -s $(echo lib/cli/cache/*.aot) ]]
        ./what file; [[ $(made) == "$second" ]]""";

    Command.Result result =
        Command.of("bash", "-euo", "pipefail", "-c", script)
            .in(work)
            .with(Map.of("ROOT", Needs.root().toString()))
            .succeed();

    assertThat(result.out()).isEqualTo("file:\n\tfound\n".repeat(5));
    assertThat(result.err()).isEmpty();
  }
}
