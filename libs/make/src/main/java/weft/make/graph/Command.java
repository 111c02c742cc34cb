package weft.make.graph;

import weft.make.makefile.Location;
import weft.make.makefile.MakeText;

/**
 * An expanded command line, without its prefixes.
 *
 * @param always whether it has a {@code +}, and so runs under -n, -q and -t
 * @param recursive whether it names {@code $(MAKE)}, which runs under those too
 * @param compared whether, under .KEEP_STATE, a change in it makes its target outdated
 */
public record Command(
    String text,
    Location where,
    boolean silent,
    boolean mayFail,
    boolean always,
    boolean recursive,
    boolean compared) {

  static Command of(
      String written, String expanded, Location where, boolean usesNewer, boolean keepsState) {
    int at = 0;
    while (at < expanded.length() && isPrefix(expanded, at, keepsState)) {
      at++;
    }
    String prefixes = expanded.substring(0, at);
    return new Command(
        expanded.substring(at),
        where,
        prefixes.contains("@"),
        prefixes.contains("-"),
        prefixes.contains("+"),
        written.contains("$(MAKE)") || written.contains("${MAKE}"),
        prefixes.contains("!") || !(usesNewer || prefixes.contains("?")));
  }

  /** Where no state is kept, "! command" is the shell's negation. */
  private static boolean isPrefix(String line, int at, boolean keepsState) {
    char c = line.charAt(at);
    return c == '!'
        ? keepsState || MakeText.endOfWord(line, at) > at + 1
        : "@-+? \t".indexOf(c) >= 0;
  }
}
