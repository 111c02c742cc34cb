package weft.model;

import java.util.Optional;
import java.util.regex.Pattern;

/** The names that Windows cannot give a file. */
public final class WindowsNames {
  private static final Pattern SPECIAL_CHARACTER = Pattern.compile("[<>:\"\\\\|?*\\x00-\\x1f]");
  private static final Pattern BAD_END = Pattern.compile("[. ](/|\\z)");
  private static final Pattern DEVICE =
      Pattern.compile(
          "(?i)(^|/)(CON|PRN|AUX|NUL|CONIN\\$|CONOUT\\$|(COM|LPT)[0-9¹²³]) *(\\.|/|\\z)");

  /** The short name of a workspace's own folder would lead into that. */
  private static final Pattern OWN_FOLDER = Pattern.compile("(?i)(^|/)WEFT~[0-9](/|\\z)");

  private WindowsNames() {}

  /** Why Windows cannot hold that path. */
  public static Optional<String> fault(ProjectPath path) {
    if (SPECIAL_CHARACTER.matcher(path.value()).find()) {
      return Optional.of("Windows allows no control character and none of <>:\"\\|?* in a name");
    } else if (BAD_END.matcher(path.value()).find()) {
      return Optional.of("Windows allows no name that ends in a dot or a space");
    } else if (DEVICE.matcher(path.value()).find()) {
      return Optional.of("Windows takes that name for a device");
    } else if (OWN_FOLDER.matcher(path.value()).find()) {
      return Optional.of("Windows takes that name for the folder .weft");
    }
    return Optional.empty();
  }
}
