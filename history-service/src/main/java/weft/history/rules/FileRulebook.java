package weft.history.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.protocol.Problem;
import weft.protocol.history.FileRules;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.format.SccsException;
import weft.sccs.local.FlagOptions;
import weft.sccs.tree.Pointers;

/** Where an s-file keeps each of its {@link FileRules}. */
public final class FileRulebook {
  private static final int MOST_ENTRIES = 10_000;

  private FileRulebook() {}

  public static FileRules of(SFile file) {
    Map<Character, String> flags = file.flags();
    return new FileRules(
        file.users().stream()
            .map(String::strip)
            .filter(user -> !user.isEmpty())
            .map(user -> new String(user.getBytes(ISO_8859_1), UTF_8))
            .toList(),
        Stream.of(flags.getOrDefault('l', "").split("[ ,]", -1))
            .filter(word -> !word.isEmpty())
            .toList(),
        release(flags.get('f')),
        release(flags.get('c')),
        flags.containsKey('v'),
        flags.containsKey('j'));
  }

  /** What a history's next s-file takes over. A default SID would name a delta that it lacks. */
  public static Settings inherited(SFile file) throws SccsException {
    Settings settings = Settings.empty();
    for (String user : file.users()) {
      if (!user.isBlank()) {
        settings.addUser(user.strip().replaceAll("[\\x00-\\x20]", "_"));
      }
    }
    for (char flag : "bcfjlmnqtv".toCharArray()) {
      String value = file.flags().get(flag);
      if (value != null) {
        settings.setFlag(flag, value);
      }
    }
    settings.describe(
        file.description().stream()
            .skip(Pointers.areIn(file) ? 1 : 0)
            .filter(line -> !line.startsWith("\1"))
            .map(line -> line.replace("\0", "") + "\n")
            .collect(Collectors.joining()));
    return settings;
  }

  /**
   * The file's settings with these rules. Its other flags, and the name of its MR program, stay.
   */
  public static Settings with(SFile file, FileRules rules) {
    if (rules.users().size() + rules.lockedReleases().size() > MOST_ENTRIES) {
      throw Problem.Kind.TOO_LARGE.because(
          "rules can list " + MOST_ENTRIES + " users and releases at most");
    }
    Settings settings = Settings.of(file);
    try {
      file.users().forEach(settings::removeUser);
      for (String user : rules.users()) {
        settings.addUser(new String(user.getBytes(UTF_8), ISO_8859_1));
      }
      "lfcj".chars().forEach(flag -> settings.removeFlag((char) flag));
      if (!rules.lockedReleases().isEmpty()) {
        FlagOptions.set(settings, "l" + String.join(",", rules.lockedReleases()));
      }
      if (rules.floor() != null) {
        FlagOptions.set(settings, "f" + rules.floor());
      }
      if (rules.ceiling() != null) {
        FlagOptions.set(settings, "c" + rules.ceiling());
      }
      if (rules.joint()) {
        FlagOptions.set(settings, "j");
      }
      if (!rules.requiresMrs()) {
        settings.removeFlag('v');
      } else if (settings.flag('v').isEmpty()) {
        FlagOptions.set(settings, "v");
      }
      return settings;
    } catch (SccsException e) {
      throw Problem.Kind.INVALID.because(String.valueOf(e.getMessage()), "nothing was changed");
    }
  }

  private static @Nullable Integer release(@Nullable String flag) {
    return flag != null && flag.strip().matches("\\d{1,4}") ? Integer.valueOf(flag.strip()) : null;
  }
}
