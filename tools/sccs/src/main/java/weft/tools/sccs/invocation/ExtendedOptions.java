package weft.tools.sccs.invocation;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import weft.sccs.format.SccsException;

/** What {@code -X} lists. A name that takes a value ends in an equals sign. */
public record ExtendedOptions(Map<String, String> given) {
  /** {@code 0} and {@code help} are always known. A name without a value may be cut short. */
  static ExtendedOptions of(Options options, String... more) throws SccsException {
    Map<String, String> given = new HashMap<>();
    for (String list : options.values('X')) {
      List<String> known = new ArrayList<>(List.of("0", "help"));
      known.addAll(List.of(more));
      for (String word : list.split(",", -1)) {
        if (word.startsWith("mail=") || word.equals("unlink")) {
          throw new SccsException(
              "cm9",
              "-X"
                  + word
                  + " is not supported: "
                  + (word.equals("unlink")
                      ? "it serves only Schily's project changesets"
                      : "sccsfile(5) has no field for an address"));
        }
        String name =
            known.stream()
                .filter(
                    each ->
                        each.endsWith("=")
                            ? word.startsWith(each)
                            : !word.isEmpty() && each.startsWith(word))
                .findFirst()
                .orElseThrow(() -> new SccsException("cm1", "unknown option -X" + word));
        if (name.equals("help")) {
          throw new Options.HelpWanted();
        }
        given.put(name, name.endsWith("=") ? word.substring(name.length()) : "");
      }
    }
    return new ExtendedOptions(given);
  }

  /** What ends each name of a list on standard input. */
  public static char listSeparator(Options options) {
    for (String list : options.values('X')) {
      if (List.of(list.split(",", -1)).contains("0")) {
        return '\0';
      }
    }
    return '\n';
  }

  public boolean has(String name) {
    return given.containsKey(name);
  }

  public Optional<String> value(String name) {
    return Optional.ofNullable(given.get(name));
  }
}
