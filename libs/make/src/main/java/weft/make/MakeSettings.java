package weft.make;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import weft.make.makefile.Dialect;
import weft.make.makefile.MacroScope;
import weft.make.makefile.MakeException;
import weft.make.makefile.MakeText;
import weft.make.makefile.Makefile;
import weft.make.makefile.Special;
import weft.make.scheduler.Policy;
import weft.make.scheduler.Policy.Mode;

/** dmake's modes. Each comes from an option, or else from the macro or variable of its name. */
final class MakeSettings {
  static final String MODE = "DMAKE_MODE";
  static final String OUTPUT = "DMAKE_OUTPUT_MODE";
  static final String COMPATIBILITY = "SUN_MAKE_COMPAT_MODE";
  static final String ADJUST = "DMAKE_ADJUST_MAX_JOBS";

  private static final String MAX_JOBS = "DMAKE_MAX_JOBS";
  private static final int MOST_JOBS = 4096;

  private final MakeOptions options;
  private final Makefile makefile;

  MakeSettings(MakeOptions options, Makefile makefile) {
    this.options = options;
    this.makefile = makefile;
  }

  /** It is needed before any makefile is read. */
  static Dialect dialect(MakeOptions options, Map<String, String> environment) {
    if (options.has('V')
        || environment.containsKey("USE_SVR4_MAKE")
        || environment.containsKey("USE_SVID")) {
      return Dialect.SYSTEM_V;
    }
    String value = environment.get(COMPATIBILITY);
    for (String definition : options.definitions) {
      if (definition.startsWith(COMPATIBILITY + "=")) {
        value = definition.substring(COMPATIBILITY.length() + 1);
      }
    }
    value = options.settings.getOrDefault(COMPATIBILITY, value);
    if (value == null) {
      return Dialect.DEFAULT;
    }
    return switch (MakeText.trim(value).toUpperCase(Locale.ROOT)) {
      case "GNU" -> Dialect.GNU;
      case "POSIX" -> Dialect.POSIX;
      case "SVR4" -> Dialect.SYSTEM_V;
      default -> Dialect.SUN;
    };
  }

  Policy policy() throws IOException {
    boolean labels = choice(OUTPUT, List.of("TXT1", "TXT2")).equals("TXT1");
    return new Policy(
        mode(),
        options.has('k'),
        options.has('i'),
        options.has('s'),
        options.has('d'),
        options.shuffle,
        labels ? HostMacros.hostName() : "");
  }

  private Mode mode() {
    if (options.has('q')) {
      return Mode.QUESTION;
    }
    return options.has('n') ? Mode.PRINT : options.has('t') ? Mode.TOUCH : Mode.RUN;
  }

  /** M1, M2 or NO. */
  String adjustment() throws IOException {
    return choice(ADJUST, List.of("M1", "M2", "NO", "YES")).replace("YES", "M1");
  }

  boolean isSerial() throws IOException {
    String given = value(MODE).toLowerCase(Locale.ROOT);
    if (given.equals("distributed") || given.equals("grid")) {
      throw new MakeException(
          "the mode " + given + " is not supported", "dmake has the modes serial and parallel");
    }
    return choice(MODE, List.of("parallel", "serial")).equals("serial")
        || makefile.has(Special.NOTPARALLEL)
        || mode() != Mode.RUN;
  }

  int jobs() throws IOException {
    String text = options.jobs == null ? value(MAX_JOBS) : options.jobs;
    if (options.jobs == null && text.isEmpty()) {
      return Runtime.getRuntime().availableProcessors();
    }
    int jobs;
    try {
      jobs = Integer.parseInt(text);
    } catch (NumberFormatException e) {
      jobs = 0;
    }
    if (jobs < 1 || jobs > MOST_JOBS) {
      throw new MakeException(
          (options.jobs == null ? MAX_JOBS : "-j") + " cannot be '" + text + "'",
          "give a number of jobs from 1 to " + MOST_JOBS);
    }
    return jobs;
  }

  /** The first is the default. */
  private String choice(String name, List<String> choices) throws IOException {
    String given = value(name);
    for (String choice : choices) {
      if (given.isEmpty() || choice.equalsIgnoreCase(given)) {
        return choice;
      }
    }
    throw new MakeException(
        (name.equals(MODE) && options.settings.containsKey(MODE) ? "-m" : name)
            + " cannot be '"
            + given
            + "'",
        "give one of " + String.join(", ", choices));
  }

  String value(String name) throws IOException {
    String given = options.settings.get(name);
    return MakeText.trim(given == null ? makefile.valueOf(name, MacroScope.GLOBAL) : given);
  }
}
