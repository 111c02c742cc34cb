package weft.tools.sccs;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** One command, the files before it, and what Weft and CSSC each made of it. */
record Comparison(
    RandomCommands.Step step,
    Map<String, Twins.Saved> before,
    Twins.Outcome ours,
    Twins.Outcome theirs) {
  boolean agrees() {
    return sameStatus() && sameOutput() && sameFiles();
  }

  boolean sameStatus() {
    return ours.status() == theirs.status();
  }

  boolean sameOutput() {
    return ours.out().equals(theirs.out());
  }

  boolean sameFiles() {
    return ours.files().equals(theirs.files());
  }

  /** The same, with both outputs seen through {@code view}. */
  Comparison output(UnaryOperator<String> view) {
    return each(
        side -> new Twins.Outcome(side.status(), view.apply(side.out()), side.err(), side.files()));
  }

  /** The same, with the files whose names match seen through {@code view}. */
  Comparison content(String names, UnaryOperator<String> view) {
    return files(names, file -> new Twins.Saved(file.mode(), view.apply(file.content())));
  }

  Comparison files(String names, UnaryOperator<Twins.Saved> view) {
    return each(
        side -> {
          Map<String, Twins.Saved> files = new TreeMap<>(side.files());
          files.replaceAll((name, file) -> name.matches(names) ? view.apply(file) : file);
          return new Twins.Outcome(side.status(), side.out(), side.err(), files);
        });
  }

  Comparison without(String names) {
    return each(
        side -> {
          Map<String, Twins.Saved> files = new TreeMap<>(side.files());
          files.keySet().removeIf(name -> name.matches(names));
          return new Twins.Outcome(side.status(), side.out(), side.err(), files);
        });
  }

  Comparison each(UnaryOperator<Twins.Outcome> view) {
    return new Comparison(step, before, view.apply(ours), view.apply(theirs));
  }

  /** The same, with CSSC's side set aside if {@code condition} holds. */
  Comparison excusedIf(boolean condition) {
    return condition ? new Comparison(step, before, ours, ours) : this;
  }

  boolean is(String command, String optionPattern) {
    return step.is(command, optionPattern);
  }

  /** Whether Weft refused with this in its message, and changed nothing. */
  boolean weRefuse(String pattern) {
    return ours.status() != 0 && found(pattern, ours.err()) && unchanged();
  }

  private boolean unchanged() {
    return ours.files().equals(before);
  }

  boolean theySay(String pattern) {
    return found(pattern, theirs.err());
  }

  /** Whether an s-file or p-file that the command names had this in it. */
  boolean had(String pattern) {
    return before.entrySet().stream()
        .filter(file -> file.getKey().startsWith("SCCS/"))
        .filter(
            file ->
                step.words().contains("-")
                    || step.words().contains("SCCS/s." + file.getKey().substring(7)))
        .anyMatch(file -> found(pattern, file.getValue().content()));
  }

  private static boolean found(String pattern, String text) {
    return Pattern.compile(pattern, Pattern.MULTILINE | Pattern.UNIX_LINES).matcher(text).find();
  }

  String describe() {
    StringBuilder text = new StringBuilder(step.words() + " input " + step.input() + "\n");
    for (Twins.Outcome side : List.of(ours, theirs)) {
      text.append(side.equals(ours) ? "Weft" : "CSSC").append(": exit ").append(side.status());
      text.append("\n").append(sameOutput() ? "" : side.out()).append(side.err());
      side.files()
          .forEach(
              (name, file) -> {
                if (!Objects.equals(ours.files().get(name), theirs.files().get(name))) {
                  text.append("file ").append(name).append(" ").append(file).append("\n");
                }
              });
    }
    before.forEach(
        (name, file) ->
            text.append(name.startsWith("SCCS/") ? "before, " + name + ": " + file.content() : ""));
    return text.toString();
  }
}
