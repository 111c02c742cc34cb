package weft.cli.context;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Fills the fields of a {@link Quick} command from a plain command line: whole options, each once,
 * with its value as the next word. Picocli reads anything else, and words every error.
 *
 * @param <T> the command, or the options that it mixes in
 */
public abstract class Arguments<T> {
  protected final T target;
  private final Set<String> given = new HashSet<>();

  protected Arguments(T target) {
    this.target = target;
  }

  /**
   * How many words the option took: 1 for a flag, 2 with its value, or 0 if it is left to picocli.
   */
  public abstract int option(String name, @Nullable String value);

  /** False if there are too few or too many, or a required option is missing. */
  protected abstract boolean finish(List<String> operands);

  /** The first word is the command's name. Empty if the line is left to picocli. */
  public final Optional<T> parse(String[] words) {
    List<String> operands = new ArrayList<>();
    try {
      for (int at = 1; at < words.length; ) {
        if (!words[at].startsWith("-")) {
          operands.add(words[at++]);
          continue;
        }
        int taken =
            option(
                words[at],
                at + 1 < words.length && !words[at + 1].startsWith("-") ? words[at + 1] : null);
        if (taken == 0) {
          return Optional.empty();
        }
        at += taken;
      }
      return finish(operands) ? Optional.of(target) : Optional.empty();
    } catch (IllegalArgumentException _) {
      return Optional.empty();
    }
  }

  protected final boolean isFirst(String field) {
    return given.add(field);
  }

  protected final boolean wasGiven(String field) {
    return given.contains(field);
  }

  /**
   * Refuses an empty word, as an unset variable leaves. Java would take it for the whole folder.
   */
  public static Path path(String word) {
    if (word.isEmpty()) {
      throw new IllegalArgumentException("the path is empty; write . for the current folder");
    }
    return Path.of(word);
  }
}
