package weft.e2e.moving;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import weft.testing.Command;
import weft.testing.Needs;

/** Two network namespaces with a cable between them, and no way to anything else. */
final class TwoMachines implements AutoCloseable {
  static final String SERVER_ADDRESS = "192.0.2.1";
  static final String CABLE = "cable";

  private final String server = "weft-server-" + ProcessHandle.current().pid();
  private final String client = "weft-client-" + ProcessHandle.current().pid();
  private final List<Process> started = new ArrayList<>();

  TwoMachines() {
    if (!System.getProperty("user.name").equals("root")) {
      Needs.skip("root, to make network namespaces");
    }
    Needs.program("ip", "iproute2");
    Command.of("ip", "netns", "add", server).succeed();
    Command.of("ip", "netns", "add", client).succeed();
    Command.of(
            "ip", "link", "add", CABLE, "netns", server, "type", "veth", "peer", CABLE, "netns",
            client)
        .succeed();
    Map.of(server, SERVER_ADDRESS, client, "192.0.2.2")
        .forEach(
            (machine, address) -> {
              Command.of("ip", "-n", machine, "address", "add", address + "/24", "dev", CABLE)
                  .succeed();
              Command.of("ip", "-n", machine, "link", "set", CABLE, "up").succeed();
              Command.of("ip", "-n", machine, "link", "set", "lo", "up").succeed();
            });
  }

  List<Object> onServer(Object... words) {
    return on(server, words);
  }

  List<Object> onClient(Object... words) {
    return on(client, words);
  }

  /** It runs until this is closed. */
  Process start(List<Object> words, Map<String, String> environment, Path log) throws IOException {
    ProcessBuilder builder = new ProcessBuilder(words.stream().map(Object::toString).toList());
    builder.environment().putAll(environment);
    started.add(builder.redirectErrorStream(true).redirectOutput(log.toFile()).start());
    return started.getLast();
  }

  private static List<Object> on(String machine, Object... words) {
    return Stream.concat(Stream.of("ip", "netns", "exec", machine), Stream.of(words)).toList();
  }

  @Override
  public void close() {
    started.forEach(Process::destroy);
    started.forEach(process -> process.onExit().join());
    Command.of("ip", "netns", "delete", server).succeed();
    Command.of("ip", "netns", "delete", client).succeed();
  }
}
