package weft.bench;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * Users who each lock and check in the files of their own folder, and pause in between. It takes a
 * project's URL, a file with each user's token, and then pairs of a length and a mean pause in
 * seconds. For each pair it prints the number of check-ins, their rate, and the median and 99th
 * percentile of the seconds that a lock and its check-in took.
 */
public final class Team {
  private Team() {}

  private static final class User {
    private final WeftClient client;
    private final List<String> paths;
    private final Random random;
    private int done;

    User(URI project, String token, int number) throws IOException {
      paths = Checkins.paths(number);
      client = new WeftClient(project, token, paths);
      random = new Random(number);
    }

    List<Long> work(long end, double pause) throws IOException, InterruptedException {
      List<Long> nanos = new ArrayList<>();
      while (true) {
        long wait = (long) (random.nextDouble() * 2e9 * pause);
        if (System.nanoTime() + wait > end) {
          return nanos;
        }
        TimeUnit.NANOSECONDS.sleep(wait);
        String path = paths.get(done % paths.size());
        long start = System.nanoTime();
        client.commit(path, Checkins.content(path, done++ / paths.size()));
        nanos.add(System.nanoTime() - start);
      }
    }
  }

  public static void main(String[] arguments) throws Exception {
    List<User> users = new ArrayList<>();
    for (String token : Files.readAllLines(Path.of(arguments[1]))) {
      users.add(new User(URI.create(arguments[0]), token, users.size()));
    }
    try (ExecutorService threads = Executors.newFixedThreadPool(users.size())) {
      for (int at = 2; at < arguments.length; at += 2) {
        long start = System.nanoTime();
        long end = start + TimeUnit.SECONDS.toNanos(Long.parseLong(arguments[at]));
        double pause = Double.parseDouble(arguments[at + 1]);
        List<Long> nanos = new ArrayList<>();
        for (Future<List<Long>> each :
            threads.invokeAll(
                users.stream()
                    .<Callable<List<Long>>>map(user -> () -> user.work(end, pause))
                    .toList())) {
          nanos.addAll(each.get());
        }
        Collections.sort(nanos);
        System.out.printf(
            Locale.ROOT,
            "%d %.1f %.2f %.2f%n",
            nanos.size(),
            nanos.size() * 1e9 / (Math.max(end, System.nanoTime()) - start),
            nanos.get(nanos.size() / 2) / 1e9,
            nanos.get(nanos.size() * 99 / 100) / 1e9);
      }
    }
    for (User user : users) {
      user.client.close();
    }
  }
}
