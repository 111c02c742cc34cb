package weft.e2e.harness;

import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import weft.testing.Command;

/** A running Weft on this machine, whose processes a test may stop and start. */
public interface Deployment {
  List<String> parts();

  Optional<ProcessHandle> process(String part);

  /** Starts whatever is not running, and returns when all is ready. */
  void up();

  List<URI> gateways();

  Optional<Path> authority();

  String adminToken();

  /** For Kafka's own clients. */
  Map<String, Object> kafka();

  /** Its simulated discs are somewhere below. */
  Path discs();

  /** What the machine runs at boot. It need not wait for the parts. */
  void boot();

  /** Whether every part is running and ready. It starts nothing. */
  boolean isReady();

  /** The processes that start dead parts again. */
  Stream<ProcessHandle> supervisor();

  /** As kill -9 does. The supervisor goes first, so they stay dead until {@link #up}. */
  default void kill(List<String> parts) {
    end(supervisor().toList());
    crash(parts);
  }

  /** As kill -9 does, to these parts alone. */
  default void crash(List<String> parts) {
    end(parts.stream().flatMap(this::processes).toList());
  }

  /** Kills them, and waits until each is gone, or a zombie, which has no command. */
  static void end(List<ProcessHandle> processes) {
    processes.forEach(ProcessHandle::destroyForcibly);
    Stack.eventually()
        .until(() -> processes.stream().allMatch(process -> process.info().command().isEmpty()));
  }

  /** One of its processes may end meanwhile. */
  default void signal(String signal, String part) {
    Command.of(
            Stream.concat(
                    Stream.of(
                        "bash",
                        "-c",
                        "kill -s \"$0\" \"$@\"",
                        signal,
                        process(part).orElseThrow().pid()),
                    processes(part).skip(1).map(ProcessHandle::pid))
                .toArray())
        .run();
  }

  /** PostgreSQL is many. */
  default Stream<ProcessHandle> processes(String part) {
    return process(part).stream()
        .flatMap(first -> Stream.concat(Stream.of(first), first.descendants()));
  }
}
