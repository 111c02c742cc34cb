package weft.make.makefile;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Replaces the macro references in one text. */
final class Expansion {
  private static final int MAX_DEPTH = 200;
  private static final int MAX_LENGTH = 64 << 20;
  private static final int MAX_REFERENCES = 10_000_000;

  private final Makefile makefile;
  private final MacroScope scope;
  private final List<String> open = new ArrayList<>();
  private Location where;
  private int depth;
  private int references;

  Expansion(Makefile makefile, MacroScope scope, Location where) {
    this.makefile = makefile;
    this.scope = scope;
    this.where = where;
  }

  String of(String text) throws IOException {
    if (text.indexOf('$') < 0) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    expand(text, out);
    return out.toString();
  }

  String valueOf(String name) throws IOException {
    StringBuilder out = new StringBuilder();
    appendValue(name, out);
    return out.toString();
  }

  private void expand(String text, StringBuilder out) throws IOException {
    if (++depth > MAX_DEPTH) {
      throw new MakeException(
          where, "macros are nested more than " + MAX_DEPTH + " deep", "expand some with ::=");
    }
    int at = 0;
    for (int dollar = text.indexOf('$');
        dollar >= 0 && dollar + 1 < text.length();
        dollar = text.indexOf('$', at)) {
      out.append(text, at, dollar);
      char next = text.charAt(dollar + 1);
      at = dollar + 2;
      if (next == '$') {
        out.append('$');
      } else if (next == '(' || next == '{') {
        int end = MakeText.closing(text, dollar + 1);
        if (end < 0) {
          throw new MakeException(
              where, "$" + next + " is never closed", "close it, or write $$ for a dollar sign");
        }
        appendReference(text.substring(at, end), out);
        at = end + 1;
      } else {
        appendValue(String.valueOf(next), out);
      }
      requireRoom(out.length());
    }
    out.append(text, at, text.length());
    depth--;
  }

  private void requireRoom(long length) throws MakeException {
    if (length > MAX_LENGTH || references > MAX_REFERENCES) {
      throw new MakeException(
          where,
          "this expands to more than 64 MiB, or through more than ten million references",
          "look for macros that double each other");
    }
  }

  private void appendReference(String body, StringBuilder out) throws IOException {
    ForeignSyntax.refuseFunction(body, where);
    int colon = MakeText.find(body, ":", 0);
    if (colon < 0) {
      appendValue(of(body), out);
      return;
    }
    String value = valueOf(of(body.substring(0, colon)));
    String modifier = body.substring(colon + 1);
    int equals = MakeText.find(modifier, "=", 0);
    if (equals >= 0) {
      substitute(value, of(modifier.substring(0, equals)), of(modifier.substring(equals + 1)), out);
    } else if (modifier.equals("sh") || modifier.equals("shell")) {
      out.append(makefile.outputOf(value, true, where));
    } else {
      throw new MakeException(
          where,
          "$(" + body + ") has a modifier that dmake lacks; it may be BSD make's",
          "dmake has $(NAME:old=new), its form with patterns, and $(NAME:sh); write $$( for the shell's");
    }
  }

  private void appendValue(String name, StringBuilder out) throws IOException {
    references++;
    String internal = internal(name);
    if (internal != null) {
      out.append(internal);
      return;
    }
    Macro macro = scope.conditionals().get(name);
    macro = macro == null ? makefile.macros().get(name) : macro;
    if (macro == null) {
      ForeignSyntax.refuseUndefined(name, where);
      return;
    }
    if (open.contains(name)) {
      throw new MakeException(
          where,
          "macro "
              + name
              + " refers to itself: "
              + String.join(" -> ", open.subList(open.indexOf(name), open.size()))
              + " -> "
              + name,
          "append with +=, or expand at once with ::=");
    }
    Location user = where;
    where = macro.where().line() == 0 ? user : macro.where();
    open.add(name);
    expand(macro.value(), out);
    open.removeLast();
    where = user;
  }

  private @Nullable String internal(String name) throws IOException {
    if (name.length() == 1) {
      return scope.internal(name.charAt(0));
    }
    boolean directory = name.endsWith("D");
    String whole =
        name.length() == 2 && (directory || name.endsWith("F"))
            ? scope.internal(name.charAt(0))
            : null;
    if (whole == null) {
      return null;
    }
    StringJoiner parts = new StringJoiner(" ");
    boolean oneName = !whole.isEmpty() && "@<*%".indexOf(name.charAt(0)) >= 0;
    for (String word : oneName ? List.of(whole) : MakeText.split(whole)) {
      int slash = word.lastIndexOf('/');
      if (directory) {
        parts.add(slash < 0 ? "." : word.substring(0, Math.max(slash, 1)));
      } else {
        parts.add(word.substring(slash + 1));
      }
    }
    return parts.toString();
  }

  /** SunPro make keeps the backslash of {@code \#} in a value, so a pattern may take it off. */
  private static @Nullable String stemOf(String pattern, String word) {
    String stem = MakeText.stem(pattern, word);
    if (stem != null || pattern.indexOf('\\') < 0) {
      return stem;
    }
    stem = MakeText.stem(pattern.replace("#", "\\#"), word.replace("#", "\\#"));
    return stem == null ? null : stem.replace("\\#", "#");
  }

  private void substitute(String value, String from, String to, StringBuilder out)
      throws MakeException {
    boolean pattern = from.indexOf('%') >= 0;
    String separator = "";
    for (String word : MakeText.split(value)) {
      String result = word;
      if (pattern) {
        String stem = stemOf(MakeText.trim(from), word);
        if (stem != null) {
          requireRoom(stem.length() * (long) (to.length() - to.replace("%", "").length()));
          result = to.replace("%", stem);
        }
      } else if (word.endsWith(from)) {
        result = word.substring(0, word.length() - from.length()).concat(to);
      }
      if (!result.isEmpty()) {
        out.append(separator).append(result);
        separator = " ";
        requireRoom(out.length());
      }
    }
  }
}
