package weft.files;

/** Text for {@code sh}. */
public final class ShellWords {
  private ShellWords() {}

  /** One word, whatever it holds. It is quoted only if it must be. */
  public static String quote(String word) {
    boolean plain = !word.isEmpty();
    for (int at = 0; plain && at < word.length(); at++) {
      char c = word.charAt(at);
      plain = c >= 0x80 || Character.isLetterOrDigit(c) || "/._-+,:@%".indexOf(c) >= 0;
    }
    return plain ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
