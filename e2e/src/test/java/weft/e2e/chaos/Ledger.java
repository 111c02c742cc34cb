package weft.e2e.chaos;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** What the clients of a chaos run did and were told. Times are nanoseconds of their one clock. */
final class Ledger {
  final Queue<Sent> checkins = new ConcurrentLinkedQueue<>();
  final Queue<Hold> holds = new ConcurrentLinkedQueue<>();
  final Queue<String> faults = new ConcurrentLinkedQueue<>();
  final Queue<String> surprises = new ConcurrentLinkedQueue<>();
  final AtomicInteger acknowledged = new AtomicInteger();

  /** What the client knows of a check-in's end. */
  enum Answer {
    ACKNOWLEDGED,
    REFUSED,
    /** Refused after a try whose answer was lost, and which may still have been running. */
    UNSURE
  }

  /**
   * A check-in, which appends its id as a line to each path. {@code scopes} are what locks on them
   * cover.
   */
  record Sent(
      UUID id,
      UUID workspace,
      String branch,
      List<String> paths,
      List<String> scopes,
      long from,
      long until,
      int tries,
      Answer answer,
      long changeset) {}

  /** A lock, from the request to its grant, and then until its holder began to give it up. */
  record Hold(long number, UUID workspace, String scope, long asked, long granted, long until) {}

  void save(Path folder) throws IOException {
    ObjectMapper json = new ObjectMapper();
    Files.write(
        folder.resolve("checkins.jsonl"),
        checkins.stream().map(sent -> json.valueToTree(sent).toString()).toList());
    Files.write(
        folder.resolve("holds.jsonl"),
        holds.stream().map(hold -> json.valueToTree(hold).toString()).toList());
    Files.write(folder.resolve("faults.txt"), faults);
  }
}
