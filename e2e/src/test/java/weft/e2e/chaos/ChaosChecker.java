package weft.e2e.chaos;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import weft.e2e.harness.Call;
import weft.files.Sha256;
import weft.files.Trees;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.Limits;
import weft.protocol.ProblemException;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.BurnResult;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.archive.Volume;
import weft.protocol.locks.EndedLock;
import weft.sccs.tree.TreeLayout;
import weft.workspace.client.Audits;
import weft.workspace.client.Gateway;
import weft.workspace.client.RemoteProject;

/** Compares the clients' ledger with the system, once the faults have ended. */
final class ChaosChecker {
  /** After the import, the branch and its divergence. */
  private static final long FIRST_CHECKIN = 4;

  private final Gateway gateway;
  private final RemoteProject project;
  private final Ledger ledger;
  private final List<String> violations = new ArrayList<>();
  private final SortedMap<Long, Changeset> changesets = new TreeMap<>();
  int discs;

  ChaosChecker(Gateway gateway, ProjectName name, Ledger ledger) {
    this.gateway = gateway;
    this.ledger = ledger;
    project = gateway.project(name);
  }

  List<String> check(Map<String, String> firstContent, Path discFolder, Path scratch)
      throws IOException {
    project
        .changelog()
        .forEach(
            entry ->
                require(
                    changesets.put(entry.changeset(), project.changeset(entry.changeset())) == null
                        && entry.equals(ChangelogEntry.of(changesets.get(entry.changeset()))),
                    "changelog",
                    "entry " + entry.changeset() + " is doubled, or differs from its changeset"));
    require(
        changesets.keySet().stream()
            .toList()
            .equals(LongStream.rangeClosed(1, project.head().changeset()).boxed().toList()),
        "changelog",
        "it does not have each changeset");
    ledger.surprises.forEach(surprise -> require(false, "answer", surprise));
    checkCheckins();
    checkContent(firstContent);
    Audits.run(project).faults().forEach(fault -> require(false, "audit", fault.toString()));
    checkLocks();
    checkBurns(discFolder, scratch);
    return violations;
  }

  private void checkCheckins() {
    Map<String, List<Changeset>> byId =
        changesets.tailMap(FIRST_CHECKIN).values().stream()
            .collect(Collectors.groupingBy(Changeset::comment));
    for (Ledger.Sent sent : ledger.checkins) {
      List<Changeset> found = requireNonNullElse(byId.remove(sent.id().toString()), List.of());
      require(
          switch (sent.answer()) {
            case ACKNOWLEDGED -> found.size() == 1 && found.getFirst().number() == sent.changeset();
            case REFUSED -> found.isEmpty();
            case UNSURE -> found.size() <= 1;
          },
          "check-in",
          sent + " is there " + found.size() + " times");
      found.forEach(
          changeset ->
              require(
                  changeset.branch().value().equals(sent.branch())
                      && changeset.changes().stream()
                          .map(change -> change.entry().path().value())
                          .collect(Collectors.toSet())
                          .equals(Set.copyOf(sent.paths())),
                  "check-in",
                  sent + " is there in part"));
    }
    require(byId.isEmpty(), "check-in", "nobody sent " + byId.keySet());
  }

  /**
   * Each revision is its parent and one more line, so a lost update or a lost delta shows in a
   * digest.
   */
  private void checkContent(Map<String, String> firstContent) {
    for (RefName branch : ChaosClient.BRANCHES) {
      Map<String, String> expected = new HashMap<>(firstContent);
      for (Changeset changeset : changesets.tailMap(FIRST_CHECKIN).values()) {
        for (Changeset.Change change :
            changeset.branch().equals(branch) ? changeset.changes() : List.<Changeset.Change>of()) {
          String content =
              expected.merge(
                  change.entry().path().value(), changeset.comment() + "\n", String::concat);
          require(
              Sha256.of(content.getBytes(UTF_8)).equals(change.entry().sha256()),
              "content",
              "changeset " + changeset.number() + " lost an update of " + change.entry().path());
        }
      }
      expected.forEach(
          (path, content) ->
              require(
                  content.equals(tipOf(branch, path)),
                  "content",
                  path + " on " + branch + " is not what was checked in"));
    }
  }

  private String tipOf(RefName branch, String path) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    try {
      project.cat(new ProjectPath(path), branch.value(), null, out);
      return out.toString(UTF_8);
    } catch (IOException | ProblemException e) {
      return e.toString();
    }
  }

  /**
   * While a client held a lock that nobody took from it, no other may have got it, or checked its
   * file in.
   */
  private void checkLocks() {
    Set<Long> taken =
        project
            .lockRecord(null, null, EndedLock.End.TAKEN)
            .map(ended -> ended.lock().number())
            .collect(Collectors.toSet());
    Map<String, List<Ledger.Hold>> successes =
        Stream.concat(
                ledger.holds.stream(),
                ledger.checkins.stream()
                    .filter(sent -> sent.answer() == Ledger.Answer.ACKNOWLEDGED)
                    .flatMap(
                        sent ->
                            sent.scopes().stream()
                                .map(
                                    scope ->
                                        new Ledger.Hold(
                                            -sent.changeset(),
                                            sent.workspace(),
                                            scope,
                                            sent.from(),
                                            sent.until(),
                                            sent.until()))))
            .collect(Collectors.groupingBy(Ledger.Hold::scope));
    for (Ledger.Hold hold :
        ledger.holds.stream().filter(each -> !taken.contains(each.number())).toList()) {
      successes.get(hold.scope()).stream()
          .filter(
              other ->
                  !other.workspace().equals(hold.workspace())
                      && other.asked() > hold.granted()
                      && other.granted() < hold.until())
          .forEach(
              other ->
                  require(
                      false,
                      "lock",
                      "while lock "
                          + hold.number()
                          + " held "
                          + hold.scope()
                          + ", another got "
                          + (other.number() < 0 ? "changeset " : "lock ")
                          + Math.abs(other.number())));
    }
  }

  /** The files that the recorders left are the truth that the catalogue is held to. */
  private void checkBurns(Path folder, Path scratch) throws IOException {
    List<Path> files;
    try (Stream<Path> all = Files.walk(folder)) {
      files =
          all.filter(
                  file ->
                      file.toString().matches(".*\\.(iso|failed|burning)")
                          && file.toFile().length() > 0)
              .toList();
    }
    for (ArchiveJob job : gateway.archives().list(project.name(), Limits.PAGE)) {
      for (Volume volume : job.volumes()) {
        List<String> burned =
            files.stream()
                .map(file -> file.getFileName().toString())
                .filter(name -> name.startsWith(volume.name()))
                .toList();
        long verified =
            job.results().stream()
                .filter(
                    result ->
                        result.verified()
                            && result.written().image().volume().equals(volume.name()))
                .count();
        require(
            verified <= 1
                && burned.stream().filter(name -> name.endsWith(".iso")).count() == verified
                && burned.stream().map(name -> name.replaceFirst("\\..*", "")).distinct().count()
                    == burned.size(),
            "burn",
            volume.name() + " is verified " + verified + " times, and its discs are " + burned);
      }
      for (BurnResult result : job.results().stream().filter(BurnResult::verified).toList()) {
        checkDisc(
            Path.of(result.written().location()),
            job.member(project.name()).orElseThrow().changeset(),
            scratch.resolve("restored"));
      }
    }
  }

  private void checkDisc(Path disc, long changeset, Path target) throws IOException {
    discs++;
    Call restore = Call.of(target.getParent(), Map.of(), "restore", disc, "--to", target);
    require(
        restore.status() == 0
            && !restore.out().contains("repaired")
            && Files.readString(target.resolve(TreeLayout.LOG))
                .contains(
                    "changeset " + changeset + " " + changesets.get(changeset).digest() + "\n"),
        "disc",
        disc + ": " + restore);
    Trees.delete(target);
  }

  private void require(boolean holds, String kind, String otherwise) {
    if (!holds) {
      violations.add("VIOLATION " + kind + ": " + otherwise);
    }
  }
}
