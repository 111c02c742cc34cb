package weft.make.makefile;

import java.util.Map;
import java.util.Set;

/** Recognises the syntax of other makes, so that it is refused by name and never misread. */
public final class ForeignSyntax {
  private static final Set<String> FUNCTIONS =
      Set.copyOf(
          MakeText.split(
              """
              abspath addprefix addsuffix and basename call dir error eval file filter filter-out
              findstring firstword flavor foreach guile if info intcmp join lastword let notdir or
              origin patsubst realpath shell sort strip subst suffix value warning wildcard word
              wordlist words
              """));

  private static final Map<String, String> INSTEAD =
      Map.of(
          "shell", "write NAME != command",
          "wildcard", "write NAME != echo *.c",
          "patsubst", "write $(NAME:%.c=%.o)",
          "addprefix", "write $(NAME:%=prefix%)",
          "addsuffix", "write $(NAME:%=%suffix)",
          "vpath", "set VPATH");

  private static final Set<String> DIRECTIVES =
      Set.copyOf(
          MakeText.split(
              """
              define else endef endif ifdef ifeq ifndef ifneq load override private sinclude
              undefine vpath
              """));

  private static final Set<String> BSD_DIRECTIVES =
      Set.copyOf(
          MakeText.split(
              """
              -include elif else endfor endif error export for if ifdef ifmake ifndef include info
              sinclude undef warning
              """));

  private static final Set<String> SPECIAL_NAMES =
      Set.of(
          ".DEFAULT_GOAL",
          ".EXPORT_ALL_VARIABLES",
          ".ONESHELL",
          ".RECIPEPREFIX",
          ".SECONDEXPANSION",
          ".SHELLFLAGS");

  private static final Set<String> BSD_MACROS =
      Set.of(
          ".ALLSRC", ".CURDIR", ".IMPSRC", ".OBJDIR", ".OODATE", ".PARSEDIR", ".PREFIX", ".TARGET");

  private ForeignSyntax() {}

  /** Expanded to nothing, such a macro would turn a path into one below the root. */
  static void refuseUndefined(String macro, Location where) throws MakeException {
    if (macro.startsWith(".") && BSD_MACROS.contains(macro)) {
      throw new MakeException(
          where,
          "$(" + macro + ") is BSD make's syntax, which dmake does not read",
          "write $@, $<, $^ or $(CURDIR), or build this with bmake");
    }
  }

  public static MakeException gnu(Location where, String what, String instead) {
    return new MakeException(
        where,
        what + " is GNU make's syntax, which dmake does not read",
        instead.isEmpty() ? "build this with GNU make" : instead + ", or build this with GNU make");
  }

  static void refuseFunction(String reference, Location where) throws MakeException {
    int end = MakeText.endOfWord(reference, 0);
    if (end < reference.length() && FUNCTIONS.contains(reference.substring(0, end))) {
      String name = reference.substring(0, end);
      throw gnu(where, "$(" + name + " ...)", INSTEAD.getOrDefault(name, ""));
    }
  }

  /** {@code word} starts a line, and is followed by no colon or equals sign. */
  public static void refuseDirective(String word, String rest, Location where)
      throws MakeException {
    if (DIRECTIVES.contains(word)) {
      throw gnu(where, word, INSTEAD.getOrDefault(word, ""));
    }
    if (word.startsWith(".")) {
      String name =
          word.length() > 1 ? word.substring(1) : rest.substring(0, MakeText.endOfWord(rest, 0));
      if (BSD_DIRECTIVES.contains(name)) {
        throw new MakeException(
            where,
            "." + name + " is BSD make's syntax, which dmake does not read",
            "build this with bmake");
      }
    }
  }

  /** A target or macro that would change what GNU make does. */
  public static void refuseSpecial(String name, Location where) throws MakeException {
    if (name.startsWith(".") && SPECIAL_NAMES.contains(name)) {
      throw gnu(where, name, "");
    }
  }
}
