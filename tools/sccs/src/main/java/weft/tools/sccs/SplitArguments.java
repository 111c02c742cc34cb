package weft.tools.sccs;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import weft.sccs.format.SccsException;
import weft.tools.sccs.invocation.Options;

/** A subcommand's words, split into options, as they were typed, and operands. */
record SplitArguments(List<String> options, List<String> operands) {
  /** Refuses only a last option that lacks its value. The command itself judges the others. */
  static SplitArguments split(List<String> words, String syntax) throws SccsException {
    List<String> options = new ArrayList<>();
    List<String> operands = new ArrayList<>();
    for (Iterator<String> each = words.iterator(); each.hasNext(); ) {
      String word = each.next();
      if (word.equals("--")) {
        each.forEachRemaining(operands::add);
      } else if (!word.startsWith("-") || word.length() == 1) {
        operands.add(word);
      } else {
        options.add(word);
        if (takesNextWord(word, syntax)) {
          if (!each.hasNext()) {
            // It would take the next word that is passed on.
            throw new SccsException("cm2", "-" + word.charAt(word.length() - 1) + " needs a value");
          }
          options.add(each.next());
        }
      }
    }
    return new SplitArguments(options, operands);
  }

  static boolean takesNextWord(String word, String syntax) {
    for (int at = 1; at < word.length() && !word.startsWith("--"); at++) {
      if (syntax.contains(word.charAt(at) + ":") || syntax.contains(word.charAt(at) + "?")) {
        return at == word.length() - 1 && syntax.contains(word.charAt(at) + ":");
      }
    }
    return false;
  }

  /** Those of the options whose letters are given, spelt out for another command. */
  static List<String> passOn(Options options, String letters) {
    return options.given().stream()
        .filter(option -> letters.contains(option.name()))
        .map(option -> "-" + option.name() + option.value())
        .toList();
  }

  static List<String> join(List<String> options, String... more) {
    return Stream.concat(options.stream(), Stream.of(more)).toList();
  }
}
