package weft.tools.sccs.invocation;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import weft.sccs.format.SccsException;

/**
 * A command line, parsed as getopt does, but with options allowed after operands too.
 *
 * <p>In a syntax string, a letter alone is a flag. With {@code :} it needs a value, attached or in
 * the next word. With {@code ?} it may have one, attached. Long options are listed apart.
 */
public record Options(List<Option> given, List<String> operands) {
  /** {@code name} is a letter, or a long option with its dashes. A flag's value is empty. */
  public record Option(String name, String value) {}

  public static Options parse(List<String> arguments, String syntax, String... longFlags)
      throws SccsException {
    List<Option> given = new ArrayList<>();
    List<String> operands = new ArrayList<>();
    for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
      String word = words.next();
      if (word.equals("--")) {
        words.forEachRemaining(operands::add);
      } else if (List.of(longFlags).contains(word)) {
        given.add(new Option(word, ""));
      } else if (word.equals("--help") || word.equals("-help")) {
        throw new HelpWanted();
      } else if (word.equals("--version") || word.equals("-version") || word.equals("-V")) {
        throw new VersionWanted();
      } else if (word.startsWith("--")) {
        throw new SccsException("cm1", "unknown option " + word);
      } else if (word.startsWith("-") && word.length() > 1) {
        parseLetters(word, words, syntax, given);
      } else {
        operands.add(word);
      }
    }
    return new Options(List.copyOf(given), List.copyOf(operands));
  }

  private static void parseLetters(
      String word, Iterator<String> words, String syntax, List<Option> given) throws SccsException {
    for (int at = 1; at < word.length(); at++) {
      String letter = word.substring(at, at + 1);
      int known = ":?".contains(letter) ? -1 : syntax.indexOf(letter);
      if (known < 0 && letter.equals("V")) {
        throw new VersionWanted();
      } else if (known < 0) {
        throw new SccsException("cm1", "unknown option -" + letter);
      }
      boolean required = syntax.startsWith(":", known + 1);
      if (required || syntax.startsWith("?", known + 1)) {
        boolean inNextWord = required && at + 1 == word.length();
        if (inNextWord && !words.hasNext()) {
          throw new SccsException("cm2", "-" + letter + " needs a value");
        }
        given.add(new Option(letter, inNextWord ? words.next() : word.substring(at + 1)));
        return;
      }
      given.add(new Option(letter, ""));
    }
  }

  /** The same, with one more option at the end. */
  public Options with(char letter, String value) {
    List<Option> more = new ArrayList<>(given);
    more.add(new Option(String.valueOf(letter), value));
    return new Options(more, operands);
  }

  public boolean has(char letter) {
    return lastIndexOf(letter) >= 0;
  }

  /** Its last place among those given, or -1. */
  public int lastIndexOf(char letter) {
    int at = given.size() - 1;
    while (at >= 0 && given.get(at).name().charAt(0) != letter) {
      at--;
    }
    return at;
  }

  public boolean has(String name) {
    return !values(name).isEmpty();
  }

  /** The last one given. */
  public Optional<String> value(char letter) {
    List<String> values = values(letter);
    return values.isEmpty() ? Optional.empty() : Optional.of(values.getLast());
  }

  public List<String> values(char letter) {
    return values(String.valueOf(letter));
  }

  private List<String> values(String name) {
    List<String> values = new ArrayList<>();
    for (Option option : given) {
      if (option.name().equals(name)) {
        values.add(option.value());
      }
    }
    return values;
  }

  /** Ends a command at {@code -V}. */
  public static final class VersionWanted extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** Ends a command at {@code --help}, before it has done anything. */
  public static final class HelpWanted extends RuntimeException {
    private static final long serialVersionUID = 1;
  }
}
