package weft.e2e.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.testing.Needs;

/**
 * The syncs, renames and answers of some processes while a piece of work runs, as the kernel sees
 * them.
 */
public final class SyncTrace {
  private SyncTrace() {}

  /** A sync is listed where it ended, and anything else where it began. */
  public static List<String> of(Stream<ProcessHandle> processes, Path scratch, Callable<?> work)
      throws Exception {
    Path trace = scratch.resolve("trace");
    Path messages = scratch.resolve("strace.err");
    List<Long> pids = processes.map(ProcessHandle::pid).toList();
    List<String> command =
        new ArrayList<>(
            List.of(
                Needs.program("strace", "strace").toString(),
                "-f",
                "-y",
                "-s",
                "200",
                "-o",
                trace.toString(),
                "-e",
                "trace=fsync,fdatasync,rename,renameat,renameat2,write,writev,pwrite64"));
    pids.forEach(pid -> command.addAll(List.of("-p", pid.toString())));
    Process strace =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(messages.toFile())
            .start();
    try {
      Stack.eventually()
          .until(
              () ->
                  !strace.isAlive()
                      || Files.readString(messages)
                          .contains("Process " + pids.getLast() + " attached"));
      if (!strace.isAlive()) {
        Needs.skip("the right to trace a running process: " + Files.readString(messages));
      }
      work.call();
    } finally {
      strace.destroy();
      strace.waitFor();
    }
    Map<String, String> unfinished = new HashMap<>();
    List<String> calls = new ArrayList<>();
    for (String line : Files.readAllLines(trace, ISO_8859_1)) {
      String[] call = line.split(" +", 2);
      if (call[1].matches("f(data)?sync.*<unfinished \\.\\.\\.>")) {
        unfinished.put(call[0], call[1]);
      } else {
        calls.add(
            call[1].matches("<\\.\\.\\. f(data)?sync resumed>.*")
                ? unfinished.remove(call[0]) + call[1]
                : call[1]);
      }
    }
    return calls;
  }

  /** A pattern for a sync that succeeded. */
  public static String sync(String file) {
    return "f(data)?sync\\(\\d+<" + file + ">.*= 0";
  }

  /**
   * Each pattern matches a call, in this order, before the first answer that has that changeset.
   */
  public static void assertBeforeAnswer(List<String> calls, long changeset, String... patterns) {
    Pattern answer = Pattern.compile("HTTP/1.1 200.*\\{\\\\\"number\\\\\":" + changeset + ",");
    assertThat(calls).anyMatch(answer.asPredicate());
    Iterator<String> before = calls.stream().takeWhile(answer.asPredicate().negate()).iterator();
    for (String pattern : patterns) {
      boolean found = false;
      while (!found && before.hasNext()) {
        found = before.next().matches(pattern);
      }
      assertThat(found)
          .as(
              "%s, in order, among%n%s",
              pattern,
              calls.stream()
                  .filter(call -> !call.startsWith("write") || call.contains("HTTP"))
                  .collect(Collectors.joining("\n")))
          .isTrue();
    }
  }
}
