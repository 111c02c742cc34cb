package weft.make;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** A POSIX makefile, the files beside it and a command line, all from one seed. */
final class RandomMakefile {
  final StringBuilder text = new StringBuilder(".POSIX:\n.SUFFIXES:\n");
  final Map<String, Instant> files = new LinkedHashMap<>();
  final List<String> arguments = new ArrayList<>();
  final Map<String, String> environment = new LinkedHashMap<>();

  private final SplittableRandom random;
  private final List<String> names = new ArrayList<>();

  RandomMakefile(long seed) {
    random = new SplittableRandom(seed);
    text.append(".SUFFIXES: .out " + pick(".p .q", ".q .p") + "\n");
    for (int n = 3 + random.nextInt(8); n > 0; n--) {
      names.add(pick("", "", "sub/") + "t" + names.size() + pick("", "", ".out"));
    }
    for (int n = 0; n < 4; n++) {
      macro(n);
    }
    for (int at = 0; at < names.size(); at++) {
      target(at);
    }
    for (String rule : List.of(".p.out", ".q.out", ".p")) {
      if (chance(80)) {
        text.append(rule + ":\n");
        commands("$< $* $(<F) $(*D)");
      }
    }
    if (chance(25)) {
      text.append(".DEFAULT:\n");
      commands("default");
    }
    for (String special : List.of(".IGNORE", ".PHONY", ".SILENT")) {
      if (chance(20)) {
        text.append(special + ": " + name(0) + "\n");
      }
    }
    macro(random.nextInt(4));
    commandLine();
  }

  private void macro(int number) {
    String inner = number == 0 ? "z.c" : "$(M" + random.nextInt(number) + pick("", ":.c=.o") + ")";
    text.append("M" + number + pick(" = ", "=", " += ", " ?= "))
        .append(pick("a.c b.c", "x", inner, "y.c\\\n\t" + inner, "", "w# note"))
        .append("\n");
  }

  private void target(int at) {
    String name = names.get(at);
    String stem = name.replace(".out", "");
    maybeFile(name, 55);
    maybeFile(stem + ".p", 35);
    maybeFile(stem + ".q", 35);
    if (at > 0 && chance(25)) {
      maybeFile(name, 70);
      return;
    }
    String colon = chance(12) ? "::" : ":";
    int entries = 1 + random.nextInt(2);
    int commanding = chance(75) ? random.nextInt(entries) : -1;
    for (int entry = 0; entry < entries; entry++) {
      text.append(name + colon);
      for (int n = random.nextInt(4); n > 0 && at + 1 < names.size(); n--) {
        String prerequisite = name(at + 1);
        text.append(pick(" ", "\t", " \\\n ") + prerequisite);
      }
      if (entry == commanding && chance(15)) {
        text.append(" ; echo short $@ >> log\n");
      } else {
        text.append(pick("\n", "\n", " # note\n", "\n\n"));
        if (entry == commanding || colon.equals("::")) {
          commands(pick("$?", "$(@D) $(@F)", "$(?F)"));
        }
      }
    }
  }

  private void commands(String internals) {
    String macro = pick("$(M3)", "${M2}", "$(M1:.c=.h)", "$(M0:=.x)", "$$M0");
    text.append("\t" + pick("", "@", "+", "-") + "echo $@: " + internals)
        .append(pick(" ", " \\\n\t ") + macro + " >> log\n");
    if (chance(15)) {
      text.append("\t" + pick("", "-", "@-") + pick("false", "exit 3", "false; true") + "\n");
    }
    if (chance(75)) {
      text.append("\techo $@ done >> log; touch $@\n");
    }
  }

  private void commandLine() {
    for (String option : List.of("-k", "-i", "-e", "-s", "-r")) {
      if (chance(20)) {
        arguments.add(option);
      }
    }
    if (chance(20)) {
      arguments.add(pick("-n", "-q", "-t"));
    }
    if (chance(30)) {
      arguments.add("M" + random.nextInt(4) + "=line.c");
    }
    if (chance(30)) {
      environment.put("M" + random.nextInt(4), "env.c");
    }
    for (int n = random.nextInt(3); n > 0; n--) {
      arguments.add(name(0));
    }
  }

  private void maybeFile(String name, int percent) {
    if (chance(percent)) {
      files.put(name, Instant.parse("2020-01-01T00:00:00Z").plusSeconds(random.nextInt(8) * 10L));
    }
  }

  private String name(int from) {
    return names.get(random.nextInt(from, names.size()));
  }

  private boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
