package weft.convert;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Turns the source's authors into changesets' authors, by the user map. */
public final class Authors {
  /** As git-svn's authors file spells it. */
  public static final String NONE = "(no author)";

  private static final int LONGEST = 255;
  private static final Pattern NAME_AND_ADDRESS = Pattern.compile("(.*?) *<(.*)>");

  private final Map<String, String> users;
  private final Map<String, String> byFoldedKey = new HashMap<>();
  private final SortedSet<String> unmapped = new TreeSet<>();

  /** {@code users} has a login, a name or an address on the left. */
  public Authors(Map<String, String> users) {
    this.users = users;
    new TreeMap<>(users).forEach((key, user) -> byFoldedKey.put(folded(key), user));
  }

  /** {@code author} is a login, or has the form {@code Name <address>}. */
  String nameOf(String author) {
    String given = author.isBlank() ? NONE : author.strip().replaceAll("\\p{Cc}", " ");
    Matcher parts = NAME_AND_ADDRESS.matcher(given);
    for (String key : parts.matches() ? List.of(parts.group(2), parts.group(1)) : List.of(given)) {
      String user = users.getOrDefault(key, byFoldedKey.get(folded(key)));
      if (user != null) {
        return user;
      }
    }
    String kept =
        given
            .codePoints()
            .limit(LONGEST)
            .mapToObj(Character::toString)
            .collect(Collectors.joining());
    unmapped.add(kept);
    return kept;
  }

  /** Those that were asked for, and that the map does not have. */
  public SortedSet<String> unmapped() {
    return unmapped;
  }

  /** An s-file has room for one word. */
  static String loginOf(String author) {
    Matcher parts = NAME_AND_ADDRESS.matcher(author);
    return (parts.matches() && !parts.group(2).isEmpty() ? parts.group(2) : author)
        .replaceAll("[\\p{Z}\\p{Cc}]", "_");
  }

  private static String folded(String key) {
    return Normalizer.normalize(key, Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
  }
}
