package weft.make.makefile;

import java.util.ArrayList;
import java.util.List;

/** The names of targets: files, and members of archives such as {@code lib.a(one.o)}. */
public final class Names {
  private Names() {}

  /** Splits at blanks, keeps references whole, and spells {@code lib(a b)} as two names. */
  public static List<String> split(String text, Location where) throws MakeException {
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
    if (text.charAt(open + 1) == '(') {
      throw new MakeException(
          where,
          text.substring(start, close + 1) + ": a member cannot be named by its symbol",
          "name it by its file, as in lib.a(member.o)");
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

  /** The archive of a member, and any other name as it is. */
  public static String file(String name) {
    return isMember(name) ? name.substring(0, name.indexOf('(')) : name;
  }

  /** The member without its archive, and any other name as it is. */
  public static String member(String name) {
    return isMember(name) ? name.substring(name.indexOf('(') + 1, name.length() - 1) : name;
  }
}
