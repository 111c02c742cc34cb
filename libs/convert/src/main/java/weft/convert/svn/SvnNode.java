package weft.convert.svn;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import weft.convert.Content;
import weft.files.SavedText;

/**
 * A file, or a folder's properties, as far as they matter to Weft.
 *
 * @param content for a folder, the text of the .weftignore that stands for its patterns
 */
record SvnNode(
    Content content,
    boolean executable,
    boolean special,
    boolean needsLock,
    String ignore,
    String globalIgnores) {
  static final SvnNode NEW = new SvnNode(ContentFile.EMPTY, false, false, false, "", "");

  static final String EXECUTABLE = "svn:executable";
  static final String SPECIAL = "svn:special";
  static final String NEEDS_LOCK = "svn:needs-lock";
  static final String IGNORE = "svn:ignore";
  static final String GLOBAL_IGNORES = "svn:global-ignores";

  SvnNode with(Content next) {
    return new SvnNode(next, executable, special, needsLock, ignore, globalIgnores);
  }

  /** With {@code delta}, the properties that are not named stay. */
  SvnNode with(Map<String, Optional<byte[]>> properties, boolean delta) {
    SvnNode old = delta ? this : NEW;
    return new SvnNode(
        content,
        isSet(properties, EXECUTABLE, old.executable),
        isSet(properties, SPECIAL, old.special),
        isSet(properties, NEEDS_LOCK, old.needsLock),
        text(properties, IGNORE, old.ignore),
        text(properties, GLOBAL_IGNORES, old.globalIgnores));
  }

  /** Those of svn:ignore hold for one folder, and the global ones for all below it too. */
  String ignorePatterns() {
    return Stream.concat(
            ignore
                .lines()
                .map(String::strip)
                .filter(pattern -> !pattern.isEmpty())
                .map(pattern -> "/" + pattern),
            Stream.of(globalIgnores.split("\\s+", -1))
                .filter(pattern -> !pattern.isEmpty())
                .map(pattern -> pattern.replaceFirst("^[#!]", "\\\\$0")))
        .map(pattern -> pattern + "\n")
        .collect(Collectors.joining());
  }

  private static boolean isSet(Map<String, Optional<byte[]>> properties, String name, boolean old) {
    return properties.containsKey(name) ? properties.get(name).isPresent() : old;
  }

  private static String text(Map<String, Optional<byte[]>> properties, String name, String old) {
    return properties.containsKey(name)
        ? properties.get(name).map(SavedText::ofStored).orElse("")
        : old;
  }
}
