package weft.make.makefile;

import java.util.ArrayList;
import java.util.List;

/** The names of targets: files, and members of archives such as {@code lib.a(one.o)}. */
public final class Names {
  /**
   * Stands for an escaped space while text is split. A makefile's chars are bytes, so none is it.
   */
  private static final String KEPT_SPACE = "\u0100";

  private Names() {}

  /** Splits at blanks, except those after a backslash. */
  public static List<String> words(String text) {
    return withSpaces(MakeText.split(text.replace("\\ ", KEPT_SPACE)));
  }

  /** A name as a makefile would spell it. Its references stay as they are. */
  public static String escaped(String name) {
    StringBuilder text = new StringBuilder();
    int from = 0;
    for (int at = MakeText.find(name, " ", 0); at >= 0; at = MakeText.find(name, " ", at + 1)) {
      text.append(name, from, at).append('\\');
      from = at;
    }
    return text.append(name, from, name.length()).toString();
  }

  private static List<String> withSpaces(List<String> names) {
    for (int at = 0; at < names.size(); at++) {
      names.set(at, names.get(at).replace(KEPT_SPACE, " "));
    }
    return names;
  }

  /**
   * Splits into {@link #words}, keeps references whole, and spells {@code lib(a b)} as two names.
   */
  public static List<String> split(String text, Location where) throws MakeException {
    return text.indexOf('\\') < 0
        ? splitAtBlanks(text, where)
        : withSpaces(splitAtBlanks(text.replace("\\ ", KEPT_SPACE), where));
  }

  private static List<String> splitAtBlanks(String text, Location where) throws MakeException {
    List<String> names = new ArrayList<>();
    boolean plain = text.indexOf('(') < 0 && text.indexOf('$') < 0;
    for (int at = MakeText.skipBlanks(text, 0); at < text.length(); ) {
      int end = plain ? MakeText.endOfWord(text, at) : MakeText.find(text, " \t\n(", at);
      end = end < 0 ? text.length() : end;
      if (end < text.length() && text.charAt(end) == '(') {
        end = addMembers(text, at, end, names, where);
      } else {
        names.add(normal(text.substring(at, end)));
      }
      at = MakeText.skipBlanks(text, end);
    }
    return names;
  }

  private static int addMembers(
      String text, int start, int open, List<String> names, Location where) throws MakeException {
    int close = MakeText.closing(text, open);
    if (close < 0) {
      throw new MakeException(
          where, "a ( is never closed", "write an archive's member as lib.a(member.o)");
    }
    if (close + 1 < text.length() && !MakeText.isBlank(text.charAt(close + 1))) {
      int end = MakeText.endOfWord(text, close);
      names.add(normal(text.substring(start, end)));
      return end;
    }

    for (String member : MakeText.split(text.substring(open + 1, close))) {
      names.add(normal(text.substring(start, open)) + "(" + member + ")");
    }
    return close + 1;
  }

  /** Without a leading {@code ./}, which names the same target. */
  public static String normal(String name) {
    int at = 0;
    while (name.startsWith("./", at)) {
      int next = at + 2;
      while (name.startsWith("/", next)) {
        next++;
      }
      if (next == name.length()) {
        break;
      }
      at = next;
    }
    return name.substring(at);
  }

  /** From the last dot on, and empty if there is none. */
  public static String extension(String name) {
    int dot = name.lastIndexOf('.');
    return dot < 0 ? "" : name.substring(dot);
  }

  public static boolean isMember(String name) {
    return name.endsWith(")") && name.indexOf('(') > 0;
  }

  /** Whether it is {@code lib.a((symbol))}, the member that defines a symbol. */
  public static boolean isSymbol(String name) {
    return name.endsWith("))") && name.indexOf("((") > 0;
  }

  /** The archive of a member, and any other name as it is. */
  public static String file(String name) {
    return isMember(name) ? name.substring(0, name.indexOf('(')) : name;
  }

  /** The member without its archive, and any other name as it is. */
  public static String member(String name) {
    return isMember(name) ? name.substring(name.indexOf('(') + 1, name.length() - 1) : name;
  }
}
