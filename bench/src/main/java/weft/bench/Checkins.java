package weft.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;

/**
 * Commits one file at a time from several clients, each on one open connection, and prints the
 * seconds that each lap took. Client N changes the files {@code dN/f0} to {@code dN/f99} in turn.
 *
 * <p>Arguments: the project's URL, the number of clients, and then each lap's commits per client.
 */
public final class Checkins {
  private static final int FILES = 100;

  private Checkins() {}

  /** A connection on which a commit is answered before the next is sent. */
  interface Client extends AutoCloseable {
    void commit(String path, byte[] content) throws IOException;

    @Override
    void close() throws IOException;
  }

  public static void main(String[] arguments) throws Exception {
    URI url = URI.create(arguments[0]);
    List<Client> clients = new ArrayList<>();
    for (int n = 0; n < Integer.parseInt(arguments[1]); n++) {
      clients.add(
          url.getScheme().equals("svn")
              ? new SvnClient(url)
              : new WeftClient(url, requireNonNull(System.getenv("WEFT_TOKEN")), paths(n)));
    }
    try (ExecutorService threads = Executors.newFixedThreadPool(clients.size())) {
      int done = 0;
      for (int lap = 2; lap < arguments.length; lap++) {
        int from = done;
        int to = done + Integer.parseInt(arguments[lap]);
        List<Callable<Integer>> work =
            IntStream.range(0, clients.size())
                .<Callable<Integer>>mapToObj(n -> () -> commit(clients.get(n), paths(n), from, to))
                .toList();
        long start = System.nanoTime();
        for (Future<Integer> each : threads.invokeAll(work)) {
          done = each.get();
        }
        System.out.println((System.nanoTime() - start) / 1e9);
      }
    }
    for (Client client : clients) {
      client.close();
    }
  }

  private static int commit(Client client, List<String> paths, int from, int to)
      throws IOException {
    for (int n = from; n < to; n++) {
      String path = paths.get(n % FILES);
      client.commit(path, content(path, n / FILES));
    }
    return to;
  }

  static List<String> paths(int client) {
    return IntStream.range(0, FILES).mapToObj(n -> "d" + client + "/f" + n).toList();
  }

  /** The lines that bench/stack.sh gives the file, with one of them changed. */
  static byte[] content(String path, int version) {
    StringBuilder text = new StringBuilder();
    for (int line = 0; line < 100; line++) {
      text.append("This is line ").append(line).append(" of the file ").append(path);
      text.append(line == version % 100 ? ", in version " + version + "\n" : "\n");
    }
    return text.toString().getBytes(StandardCharsets.UTF_8);
  }
}
