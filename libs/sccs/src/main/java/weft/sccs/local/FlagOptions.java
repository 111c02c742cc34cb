package weft.sccs.local;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.sccs.Settings;
import weft.sccs.SidSpec;
import weft.sccs.format.SccsException;

/** The {@code -f} and {@code -d} options of {@code admin}: a flag's letter, then its value. */
public final class FlagOptions {
  private static final String LETTERS = "bcdfijlmnqstvxy";

  private FlagOptions() {}

  public static void set(Settings settings, String option) throws SccsException {
    char letter = letter(option);
    String value = option.substring(1);
    switch (letter) {
      case 'b', 'j', 'n' -> require(value.isEmpty(), option, "no value");
      case 'x' -> require(value.isEmpty() || value.equals("SCHILY"), option, "no value");
      case 'c', 'f' -> require(isRelease(value), option, "a release from 1 to 9999");
      case 's' -> require(value.matches("[1-9]\\d{0,8}"), option, "a number of lines");
      case 'd' -> value = SidSpec.parse(value).toString();
      case 'i' ->
          require(
              value.isEmpty() || value.matches(".*%[A-Z]%.*"),
              option,
              "text with a keyword, or nothing");
      case 'l' -> {
        Set<String> locked = new LinkedHashSet<>(releases(option));
        // Only -dla undoes a lock on all releases.
        boolean all = locked.contains("a") || settings.flag('l').equals(Optional.of("a"));
        value = all ? "a" : String.join(" ", locked);
      }
      case 'y' -> {
        require(
            value.matches("[A-Za-z*, ]*"), option, "keywords' letters with commas between them");
        value =
            value
                .replaceAll("[, ]", "")
                .chars()
                .distinct()
                .sorted()
                .mapToObj(Character::toString)
                .collect(Collectors.joining(" "));
      }
      default -> {}
    }
    settings.setFlag(letter, value);
  }

  public static void delete(Settings settings, String option) throws SccsException {
    char letter = letter(option);
    if (letter != 'l') {
      settings.removeFlag(letter);
      return;
    }
    List<String> unlocked = releases(option);
    List<String> locked = new ArrayList<>(words(settings.flag('l').orElse("")));
    if (locked.contains("a") && !unlocked.contains("a")) {
      throw new SccsException("ad4", "all releases are locked, and only -dla unlocks them");
    }
    locked.removeAll(unlocked);
    if (locked.isEmpty() || unlocked.contains("a")) {
      settings.removeFlag('l');
    } else {
      settings.setFlag('l', String.join(" ", locked));
    }
  }

  static List<String> words(String list) {
    return Stream.of(list.split("[ ,]", -1)).filter(word -> !word.isEmpty()).toList();
  }

  private static List<String> releases(String option) throws SccsException {
    List<String> releases = words(option.substring(1));
    require(
        !releases.isEmpty()
            && releases.stream().allMatch(word -> word.equals("a") || isRelease(word)),
        option,
        "releases with commas between them, or a for all");
    return releases;
  }

  private static boolean isRelease(String word) {
    return word.matches("[1-9]\\d{0,3}");
  }

  private static char letter(String option) throws SccsException {
    if (option.startsWith("e")) {
      throw new SccsException(
          "ad3", "only -b sets the e flag, when a history is made, and nothing clears it");
    }
    if (option.isEmpty() || LETTERS.indexOf(option.charAt(0)) < 0) {
      throw new SccsException("ad3", "there is no flag '" + option + "'");
    }
    return option.charAt(0);
  }

  private static void require(boolean holds, String option, String wanted) throws SccsException {
    if (!holds) {
      throw new SccsException(
          "ad4",
          "the "
              + option.charAt(0)
              + " flag takes "
              + wanted
              + ", not '"
              + option.substring(1)
              + "'");
    }
  }
}
