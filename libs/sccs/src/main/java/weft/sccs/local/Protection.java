package weft.sccs.local;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import weft.sccs.SFile;
import weft.sccs.SidList;
import weft.sccs.SidSpec;
import weft.sccs.format.Delta;
import weft.sccs.format.SccsException;

/** Who may change a history, and in which releases. */
public final class Protection {
  private Protection() {}

  public static void requireListed(SFile file, Caller caller) throws SccsException {
    Set<String> names = new HashSet<>(Set.of(caller.login()));
    caller.groups().forEach(group -> names.add(Integer.toUnsignedString(group)));
    if (!allows(file, names)) {
      throw new SccsException(
          "ge10", "its user list does not allow " + caller.login() + " to change it");
    }
  }

  /**
   * For someone with all these names. An empty list allows everyone, and an entry after a {@code !}
   * is denied.
   */
  public static boolean allows(SFile file, Set<String> names) {
    List<String> entries =
        file.users().stream().map(String::strip).filter(user -> !user.isEmpty()).toList();
    boolean allowed =
        entries.stream().allMatch(entry -> entry.startsWith("!"))
            || entries.stream().anyMatch(names::contains);
    return allowed && names.stream().noneMatch(name -> entries.contains("!" + name));
  }

  /** Checks the release of a new delta against the floor, the ceiling and the locked releases. */
  public static void requireOpen(SFile file, int release) throws SccsException {
    String floor = file.flags().getOrDefault('f', "").strip();
    String ceiling = file.flags().getOrDefault('c', "").strip();
    List<String> locked = FlagOptions.words(file.flags().getOrDefault('l', ""));
    if (floor.matches("\\d{1,9}") && release < Integer.parseInt(floor)) {
      throw new SccsException("ge11", "release " + release + " is below its floor, " + floor);
    }
    if (ceiling.matches("\\d{1,9}") && release > Integer.parseInt(ceiling)) {
      throw new SccsException("ge11", "release " + release + " is above its ceiling, " + ceiling);
    }
    if (locked.contains("a") || locked.contains(Integer.toString(release))) {
      throw new SccsException("ge11", "release " + release + " is locked");
    }
  }

  /**
   * The delta that {@code rmdel} or {@code cdc} may change: the caller made it, or owns the s-file
   * or its directory.
   */
  public static Delta changeable(HistoryFile history, SFile file, SidSpec sid, Caller caller)
      throws IOException {
    Delta delta =
        sid.whole()
            .flatMap(file::revision)
            .orElseThrow(() -> new SccsException("rc1", "it has no delta " + sid));
    if (!delta.login().equals(caller.login())
        && !owns(caller, history.path())
        && !owns(caller, requireNonNull(history.path().getParent()))) {
      throw new SccsException(
          "rc4", "delta " + sid + " was made by " + delta.login() + ", not by " + caller.login());
    }
    return delta;
  }

  /** Refuses a delta that a pending edit starts from, includes or excludes. */
  public static void requireUnedited(HistoryFile history, SFile file, Delta delta)
      throws IOException {
    for (PFile.Edit edit : PFile.read(history)) {
      if (edit.old().equals(delta.sid())
          || SidList.resolve(edit.list('i'), file).contains(delta)
          || SidList.resolve(edit.list('x'), file).contains(delta)) {
        throw new SccsException("rc3", edit.user() + " has an edit that uses " + delta.sid());
      }
    }
  }

  private static boolean owns(Caller caller, Path path) throws IOException {
    return Files.getAttribute(path, "unix:uid").equals(caller.uid());
  }
}
