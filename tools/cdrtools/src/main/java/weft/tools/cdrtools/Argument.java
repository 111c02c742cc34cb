package weft.tools.cdrtools;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * One option or file of a command line in Schily's style. An option is {@code -name}, {@code
 * name=value}, {@code -name=value}, {@code name= value} or {@code -name value}.
 *
 * @param name without dashes; empty for a file, whose name is then the value
 */
record Argument(String name, String value) {
  /**
   * {@code flags} and {@code valued} are names with spaces between them. Flags of one letter can be
   * joined, as in {@code -vv}.
   */
  static List<Argument> parse(List<String> words, String flags, String valued) throws IOException {
    Set<String> flagNames = Set.of(flags.split(" ", -1));
    Set<String> valuedNames = Set.of(valued.split(" ", -1));
    List<Argument> arguments = new ArrayList<>();
    for (Iterator<String> rest = words.iterator(); rest.hasNext(); ) {
      String word = rest.next();
      String[] parts = word.replaceFirst("^--?", "").split("=", 2);
      boolean dashed = word.startsWith("-") && word.length() > 1;
      if (word.equals("--")) {
        rest.forEachRemaining(file -> arguments.add(new Argument("", file)));
      } else if (valuedNames.contains(parts[0]) && (dashed || parts.length == 2)) {
        boolean attached = parts.length == 2 && !parts[1].isEmpty();
        if (!attached && !rest.hasNext()) {
          throw new IOException(parts[0] + "= needs a value");
        }
        arguments.add(new Argument(parts[0], attached ? parts[1] : rest.next()));
      } else if (dashed && parts.length == 1 && flagNames.contains(parts[0])) {
        arguments.add(new Argument(parts[0], ""));
      } else if (dashed
          && parts.length == 1
          && parts[0].chars().allMatch(letter -> flagNames.contains(Character.toString(letter)))) {
        parts[0]
            .chars()
            .forEach(letter -> arguments.add(new Argument(Character.toString(letter), "")));
      } else if (dashed || (parts.length == 2 && parts[0].matches("[a-z0-9]+"))) {
        throw new IOException(
            "Bad Option: "
                + word
                + ".\n-help lists the options, and ./ before a file's name marks it as one");
      } else {
        arguments.add(new Argument("", word));
      }
    }
    return arguments;
  }

  static int count(List<Argument> arguments, String... names) {
    return (int)
        arguments.stream().filter(argument -> List.of(names).contains(argument.name)).count();
  }

  static Optional<Argument> last(List<Argument> arguments, String... names) {
    return arguments.reversed().stream()
        .filter(argument -> List.of(names).contains(argument.name))
        .findFirst();
  }

  boolean isFile() {
    return name.isEmpty();
  }

  int number(int least, int most) throws IOException {
    if (!value.matches("-?\\d{1,9}")
        || Integer.parseInt(value) < least
        || Integer.parseInt(value) > most) {
      throw new IOException(
          name + "=" + value + " must be a whole number from " + least + " to " + most);
    }
    return Integer.parseInt(value);
  }

  /**
   * As in dd: numbers with x or * between them, each with one of w, b, k, s, f, m, g or t after it,
   * or none.
   */
  long bytes() throws IOException {
    long product = 1;
    try {
      for (String factor : value.toLowerCase(Locale.ROOT).split("[x*]", -1)) {
        String unit = factor.replaceFirst("^\\d+", "");
        long size =
            switch (unit) {
              case "" -> 1;
              case "w" -> 2;
              case "b" -> 512;
              case "k" -> 1 << 10;
              case "s" -> 2048;
              case "f" -> 2352;
              case "m" -> 1 << 20;
              case "g" -> 1 << 30;
              case "t" -> 1L << 40;
              default -> throw new NumberFormatException();
            };
        product =
            Math.multiplyExact(
                product,
                Math.multiplyExact(
                    Long.parseLong(factor.substring(0, factor.length() - unit.length())), size));
      }
      return product;
    } catch (NumberFormatException | ArithmeticException e) {
      throw new IOException(
          name + "=" + value + " is not a size; write it like 4m, 63k, 300s or 10x63k", e);
    }
  }
}
