package weft.make.graph;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import weft.make.graph.MakeStateFile.Made;

/**
 * What .KEEP_STATE remembers: the commands that made each target, and the files they read. A target
 * is forgotten on disk before its commands start, so whatever ends them, it is made again.
 */
public final class KeptState {
  /** With a file's name, stands in place of the commands. No command can start so. */
  private static final String CHANGED = "? changed: ";

  private final MakeStateFile file;
  private final Map<String, Made> targets;
  private volatile boolean written;

  /** {@code name} is the file as the user would spell it. */
  public KeptState(String name, Path path) throws IOException {
    file = new MakeStateFile(name, path);
    targets = new ConcurrentHashMap<>(file.read());
  }

  public List<String> hiddenOf(String target) {
    Made made = targets.get(target);
    return made == null ? List.of() : made.hidden();
  }

  /** The files that changed while the target's commands last ran. */
  public List<String> changedUnder(String target) {
    Made made = targets.get(target);
    List<String> names = new ArrayList<>(0);
    for (String command : made == null ? List.<String>of() : made.commands()) {
      if (command.startsWith(CHANGED)) {
        names.add(command.substring(CHANGED.length()));
      }
    }
    return names;
  }

  /** Null if the target was made, to the end, by these commands. */
  @Nullable String reasonToMake(String target, List<Command> commands) {
    Made made = targets.get(target);
    if (made == null) {
      return "there is no record that its commands ran to their end";
    }
    if (made.commands().isEmpty() || made.commands().equals(texts(commands))) {
      return null;
    }
    List<String> changed = changedUnder(target);
    if (!changed.isEmpty()) {
      return String.join(", ", changed) + " changed while its commands ran";
    }
    return "its commands have changed; they were: " + String.join("; ", made.commands());
  }

  public void starting(Work.Run work) throws IOException {
    for (String target : targetsOf(work)) {
      written = true;
      file.forget(target, targets.remove(target) != null);
    }
  }

  /** If any file has {@code changed} meanwhile, the next build makes the target again. */
  public void finished(Work.Run work, List<String> hidden, List<String> changed)
      throws IOException {
    List<String> marks = new ArrayList<>(0);
    for (String name : changed) {
      marks.add(CHANGED.concat(name));
    }
    for (String target : targetsOf(work)) {
      // Commands that were expanded for one target of a group say nothing of another's.
      List<String> commands = target.equals(work.node().key) ? texts(work.commands()) : List.of();
      Made made = new Made(marks.isEmpty() ? commands : marks, hidden);
      written = true;
      file.remember(target, made);
      targets.put(target, made);
    }
  }

  private static List<String> targetsOf(Work.Run work) {
    Node node = work.node();
    if (node.phony || work.retrieves()) {
      return List.of();
    }
    return node.group.isEmpty() ? List.of(node.key) : node.group;
  }

  private static List<String> texts(List<Command> commands) {
    List<String> texts = new ArrayList<>();
    for (Command command : commands) {
      texts.add(command.compared() ? command.text() : "?");
    }
    return texts;
  }

  public void close() throws IOException {
    if (written) {
      file.compact();
    }
  }
}
