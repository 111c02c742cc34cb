package weft.make;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import weft.make.makefile.MakeException;
import weft.make.makefile.MakeText;

/** What MAKEFLAGS and then the command line ask for. */
final class MakeOptions {
  private static final String SWITCHES = "adDeiknpPqrstTuVw";
  private static final String PASSED_ON = "aDeiknqrstuw";
  private static final String WITH_VALUE = "CfjKmx";
  private static final String HELP = "dmake --help lists the options";

  final List<String> directories = new ArrayList<>();
  final List<String> makefiles = new ArrayList<>();
  final List<String> goals = new ArrayList<>();
  final List<String> definitions = new ArrayList<>();
  final List<String> warnings = new ArrayList<>();

  /** What -m, -R and -x say, by the name of the variable that they override. */
  final Map<String, String> settings = new LinkedHashMap<>();

  @Nullable String jobs;
  @Nullable String stateFile;
  OptionalLong shuffle = OptionalLong.empty();

  /** Whether -D was given twice. */
  boolean showsAllText;

  boolean help;
  boolean version;

  private final Set<Character> switches = new TreeSet<>();
  private boolean inherited;

  MakeOptions(String makeflags, List<String> arguments) throws MakeException {
    List<String> words = unquote(makeflags);
    List<String> own = new ArrayList<>(arguments);
    // System V's "$(MAKE) -$(MAKEFLAGS)" only repeats what is inherited.
    int repeated = own.indexOf(makeflags.startsWith("-") ? "-" + words.getFirst() : "-");
    if (repeated == 0 || (repeated > 0 && !own.get(repeated - 1).matches("-[a-zA-Z]*f"))) {
      own.remove(repeated);
    }
    if (!words.isEmpty() && !words.getFirst().startsWith("-") && !words.getFirst().contains("=")) {
      words.set(0, "-".concat(words.getFirst()));
    }
    inherited = true;
    parse(new ArrayDeque<>(words));
    inherited = false;
    parse(new ArrayDeque<>(own));
  }

  boolean has(char letter) {
    return switches.contains(letter);
  }

  private void parse(Deque<String> words) throws MakeException {
    boolean operandsOnly = false;
    while (!words.isEmpty()) {
      String word = words.remove();
      if (operandsOnly || !word.startsWith("-") || word.equals("-")) {
        operand(word);
      } else if (word.equals("--")) {
        operandsOnly = true;
      } else if (word.startsWith("--")) {
        longOption(word);
      } else {
        letters(word, words);
      }
    }
  }

  private void operand(String word) throws MakeException {
    if (word.indexOf('=') >= 0) {
      definitions.add(word);
    } else if (word.isEmpty()) {
      throw new MakeException("a target's name is empty", "leave that argument out");
    } else if (!inherited) {
      goals.add(word);
    }
  }

  private void longOption(String word) throws MakeException {
    switch (word) {
      case "--explain" -> switches.add('d');
      case "--help" -> help = true;
      case "--version" -> version = true;
      case "--no-print-directory" -> switches.remove('w');
      case "--shuffle" -> shuffle = OptionalLong.of(new SplittableRandom().nextInt(1_000_000));
      default -> {
        if (word.startsWith("--shuffle=")) {
          shuffle = OptionalLong.of(seed(word.substring("--shuffle=".length())));
        } else if (!(inherited && word.startsWith("--jobserver-"))) {
          refuse("there is no option " + word, HELP);
        }
      }
    }
  }

  private static long seed(String text) throws MakeException {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw new MakeException(
          "--shuffle needs a whole number, not '" + text + "'", "write --shuffle=1");
    }
  }

  private void letters(String word, Deque<String> words) throws MakeException {
    for (int at = 1; at < word.length(); at++) {
      char letter = word.charAt(at);
      String rest = word.substring(at + 1);
      if (inherited && "CfIlOW".indexOf(letter) >= 0) {
        refuse("-" + letter + " cannot be inherited", "");
        return;
      }
      if (WITH_VALUE.indexOf(letter) >= 0) {
        String next = words.peek();
        if (inherited && letter == 'j' && rest.isEmpty() && !isNumber(next)) {
          // GNU make's "no limit".
          return;
        }
        if (rest.isEmpty() && next == null) {
          throw new MakeException("-" + letter + " needs a value", HELP);
        }
        value(letter, rest.isEmpty() ? words.remove() : rest);
        return;
      }
      letter(letter);
    }
  }

  private static boolean isNumber(@Nullable String word) {
    return word != null && !word.isEmpty() && Character.isDigit(word.charAt(0));
  }

  private void letter(char letter) throws MakeException {
    switch (letter) {
      case 'S' -> switches.remove('k');
      case 'N' -> switches.remove('n');
      case 'R' -> settings.put(MakeSettings.MODE, "serial");
      case 'c', 'g', 'o', 'O' ->
          refuse(
              "-" + letter + " is not supported: it serves distributed builds",
              "leave it out; dmake runs jobs on this machine only");
      case 'D' -> showsAllText |= !switches.add('D') && !inherited;
      default -> {
        if (SWITCHES.indexOf(letter) < 0) {
          refuse("there is no option -" + letter, HELP);
        } else {
          switches.add(letter);
        }
      }
    }
  }

  private void value(char letter, String value) throws MakeException {
    switch (letter) {
      case 'C' -> directories.add(value);
      case 'f' -> makefiles.add(value);
      case 'j' -> jobs = value;
      case 'K' -> stateFile = value;
      case 'm' -> settings.put(MakeSettings.MODE, value);
      default -> {
        String name = value.substring(0, Math.max(0, value.indexOf('=')));
        if (!name.equals(MakeSettings.OUTPUT) && !name.equals(MakeSettings.COMPATIBILITY)) {
          throw new MakeException(
              "-x cannot set " + value,
              "it takes "
                  + MakeSettings.OUTPUT
                  + "=VALUE or "
                  + MakeSettings.COMPATIBILITY
                  + "=VALUE");
        }
        settings.put(name, value.substring(name.length() + 1));
      }
    }
  }

  /** MAKEFLAGS may come from another kind of make, and that must not stop the build. */
  private void refuse(String cause, String hint) throws MakeException {
    if (!inherited) {
      throw new MakeException(cause, hint);
    }
    warnings.add("MAKEFLAGS: " + cause + ", so it is left out");
  }

  /** The options that a recursive make takes over. Modes go through their variables. */
  String flags() {
    StringBuilder letters = new StringBuilder("-");
    for (char letter : switches) {
      if (PASSED_ON.indexOf(letter) >= 0) {
        letters.append(letter);
      }
    }
    List<String> words = new ArrayList<>();
    if (letters.length() > 1) {
      words.add(letters.toString());
    }
    if (jobs != null) {
      words.add("-j".concat(jobs));
    }
    if (has('d')) {
      words.add("--explain");
    }
    if (shuffle.isPresent()) {
      words.add("--shuffle=" + shuffle.getAsLong());
    }
    return String.join(" ", words);
  }

  /** One word of MAKEFLAGS. */
  static String quote(String word) {
    StringBuilder quoted = new StringBuilder();
    for (int at = 0; at < word.length(); at++) {
      char c = word.charAt(at);
      quoted.append(c == '$' ? "$" : c == '\\' || MakeText.isBlank(c) ? "\\" : "").append(c);
    }
    return quoted.toString();
  }

  /** Dollar signs are doubled in MAKEFLAGS, as GNU make and bmake have them. */
  private static List<String> unquote(String text) {
    List<String> words = new ArrayList<>();
    for (int at = MakeText.skipBlanks(text, 0);
        at < text.length();
        at = MakeText.skipBlanks(text, at)) {
      StringBuilder word = new StringBuilder();
      for (; at < text.length() && !MakeText.isBlank(text.charAt(at)); at++) {
        boolean escaped =
            (text.charAt(at) == '\\' && at + 1 < text.length()) || text.startsWith("$$", at);
        word.append(text.charAt(escaped ? ++at : at));
      }
      words.add(word.toString());
    }
    return words;
  }
}
