package weft.tools.sccs;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.format.Delta;
import weft.sccs.local.HistoryFile;
import weft.sccs.local.PFile;

/** Makes up command lines that suit the state of a directory, with some that must be refused. */
final class RandomCommands {
  /** Each step of a sequence is dated a year after the one before, from this one on. */
  static final int FIRST_YEAR = 1994;

  private static final List<String> KEYWORDS =
      "ABCEFGILMPQRSUWYZX".chars().mapToObj(letter -> "%" + (char) letter + "%").toList();

  private final Random random;
  private final Bench bench;
  private final List<String> words = new ArrayList<>();
  private final Map<String, String> writes = new HashMap<>();
  private String input = "";
  private int lines;
  private String name = "a";
  private List<Delta> deltas = List.of();
  private List<PFile.Edit> edits = List.of();
  private Map<Character, String> flags = Map.of();

  /** {@code writes} are the files that the user saves first; empty content removes one. */
  record Step(List<String> words, String input, Map<String, String> writes) {
    String command() {
      return words.getFirst();
    }

    boolean is(String command, String optionPattern) {
      return command().matches(command)
          && words.stream().anyMatch(word -> word.matches("(?s)" + optionPattern));
    }
  }

  RandomCommands(Random random, Bench bench) {
    this.random = random;
    this.bench = bench;
  }

  Step next() throws IOException {
    words.clear();
    writes.clear();
    input = "";
    name = one(8) ? "b" : "a";
    HistoryFile history = HistoryFile.named(bench.directory, "SCCS/s." + name);
    if (Files.exists(history.path())) {
      SFile file = history.read();
      deltas = file.deltas();
      flags = file.flags();
      edits = PFile.read(history);
      addEditOfAColleague();
      command();
    } else {
      create();
    }
    boolean reads = words.getFirst().matches("get|sact|prs|prt|unget");
    if (reads && one(12) && words.stream().noneMatch(word -> word.startsWith("-G"))) {
      words.addAll(
          pick(
              List.of("SCCS/s.a", "SCCS/s.b"), List.of("-"), List.of("SCCS/s.none"), List.of("a")));
      input = words.contains("-") ? "SCCS/s.a\n" : "";
    } else {
      words.add("SCCS/s." + name);
    }
    return new Step(List.copyOf(words), input, Map.copyOf(writes));
  }

  /** As another program might have written it, with or without lists. */
  private void addEditOfAColleague() {
    if (edits.isEmpty() && !deltas.getFirst().removed() && one(14)) {
      Sid old = deltas.getFirst().sid();
      Sid next =
          old.isTrunk()
              ? new Sid(old.release(), old.level(), 9, 1)
              : new Sid(old.release(), old.level(), old.branch(), old.sequence() + 1);
      writes.put(
          "SCCS/p." + name,
          old + " " + next + " user2 93/06/15 12:00:00" + maybe(3, " -x" + old) + "\n");
    }
  }

  private void command() throws IOException {
    int roll = random.nextInt(100);
    if (!edits.isEmpty() && roll < 60) {
      delta();
    } else if (edits.isEmpty() ? roll < 55 : roll < 66) {
      edit();
    } else {
      switch (random.nextInt(20)) {
        case 0, 1, 2, 3, 4, 5, 6 -> get();
        case 7, 8, 9 -> admin();
        case 10 ->
            add("rmdel", one(12) ? "" : "-r" + (one(2) ? deltas.getFirst().sid() : partialSid()));
        case 11 -> cdc();
        case 12 -> {
          add("unget", maybe(3, "-n"), maybe(3, "-s"), maybe(2, "-r" + editSid()));
        }
        case 13 -> add("sact");
        case 14 -> delta();
        default -> report();
      }
    }
  }

  private void create() {
    String text = text(3 + random.nextInt(5)) + (one(15) ? pick("no newline", "\1I 1\n") : "");
    add("admin");
    switch (random.nextInt(8)) {
      case 0 -> add("-n");
      case 1 -> {
        add("-i");
        input = text;
      }
      default -> {
        String source = one(6) ? "script" : "source";
        writes.put(source, text);
        add("-i" + source, maybe(5, "-r" + pick("2", "3", "2.4")));
      }
    }
    add(
        maybe(20, "-b"),
        maybe(3, "-y" + comment()),
        maybe(2, "-fb"),
        maybe(4, "-fj"),
        maybe(4, "-fn"));
    add(maybe(4, flag()), maybe(8, description()));
    if (one(8)) {
      add("-fv" + pick("", "", "true", "false"), one(8) ? "" : "-m" + mrs());
    }
  }

  private void admin() {
    add("admin");
    for (int count = random.nextInt(2); count >= 0; count--) {
      add(
          switch (random.nextInt(12)) {
            case 0, 1 ->
                "-d"
                    + pick(
                        "b", "c", "d", "f", "i", "j", "la", "l2", "m", "n", "q", "t", "v", "x", "y",
                        "z");
            case 2 ->
                "-a"
                    + pick(
                        bench.caller.login(),
                        "user2",
                        "54321",
                        "" + Collections.min(bench.caller.groups()));
            case 3 -> "-e" + pick(bench.caller.login(), "user2", "54321");
            case 4 -> one(2) ? description() : "-t";
            case 5 -> pick("-h", "-z", "-h", "-z", "-n", "-r2", "-fv", "-m1", "-Z");
            default -> flag();
          });
    }
  }

  private String flag() {
    return "-f"
        + pick(
            "b", "c2", "c3", "cx", "d1", "d1.2", "d1.1.1", "f1", "f2", "i", "j", "l2", "l1,3", "la",
            "mmodule", "n", "qtext q", "ttype", "x", "yM,I", "yW,Z,C", "z", "e", "s2");
  }

  private String description() {
    writes.put("description", text(2));
    return "-tdescription";
  }

  private void edit() {
    if (!one(10)) {
      writes.put(name, "");
    }
    add(
        "get",
        "-e",
        maybe(3, "-r" + partialSid()),
        maybe(5, "-b"),
        maybe(8, "-s"),
        maybe(20, "-t"));
    add(maybe(14, "-i" + list()), maybe(14, "-x" + list()), maybe(30, "-g"), maybe(30, "-p"));
  }

  private void get() {
    if (one(2)) {
      writes.put(name, "");
    }
    add("get", maybe(2, "-r" + partialSid()), maybe(2, "-p"), maybe(5, "-k"), maybe(5, "-s"));
    add(maybe(5, "-m"), maybe(6, "-n"), maybe(8, "-t"), maybe(10, "-g"), maybe(20, "-b"));
    add(maybe(7, "-i" + list()), maybe(7, "-x" + list()), maybe(8, pick("-l", "-L", "-lp")));
    add(
        maybe(8, "-w" + pick("what", "w %I% %M%")),
        maybe(10, "-Gother"),
        maybe(20, "-p"),
        maybe(8, "-c" + date()));
    add(maybe(12, "-a" + (1 + random.nextInt(deltas.size() + 1))));
  }

  private void delta() throws IOException {
    if (Files.exists(bench.path(name)) && !one(10)) {
      List<String> text = new ArrayList<>(List.of(bench.read(name).split("(?<=\n)", -1)));
      text.remove("");
      for (int count = random.nextInt(3); count >= 0; count--) {
        if (!text.isEmpty() && one(2)) {
          text.remove(random.nextInt(text.size()));
        }
        if (!one(3)) {
          text.add(random.nextInt(text.size() + 1), text(1 + random.nextInt(2)));
        }
      }
      writes.put(name, String.join("", text) + (one(60) ? "no newline" : ""));
    }
    add("delta", maybe(6, "-n"), maybe(5, "-p"), maybe(6, "-s"), maybe(60, "-g" + list()));
    add(maybe(edits.size() > 1 ? 1 : 6, "-r" + editSid()));
    reasons("");
  }

  private void cdc() {
    add("cdc", one(12) ? "" : "-r" + partialSid());
    reasons(pick("", "!m1 ", "!m2 !m9 "));
  }

  private void reasons(String dropped) {
    if (flags.containsKey('v') ? !one(8) : one(30)) {
      if (flags.containsKey('v') && one(3)) {
        input = dropped + mrs() + "\n";
      } else {
        add("-m" + dropped + mrs());
      }
    }
    if (one(4)) {
      input += comment().replace("\n", "\\\n") + "\n";
    } else {
      add("-y" + comment());
    }
  }

  private void report() {
    switch (random.nextInt(7)) {
      case 0, 1 -> {
        add(
            "prs",
            maybe(3, "-a"),
            maybe(2, pick("-e", "-l")),
            maybe(2, pick("-r", "-r" + sid(), "-c" + date())));
        add(
            maybe(
                2,
                "-d"
                    + pick(
                        ":I: :DT: :D: :T: :P:",
                        ":DL:\\t:DS: :DP:\\n:C::MR:",
                        ":UN::FD:",
                        ":M: :Y: :Q: :W: :A:",
                        ":BF: :J: :CB: :FB: :Ds: :ND:")));
      }
      case 2, 3 -> {
        add("prt");
        "abdefistu".chars().forEach(letter -> add(maybe(6, "-" + (char) letter)));
        add(maybe(3, pick("-y", "-y" + sid(), "-c" + date(), "-r" + date())));
      }
      case 4 ->
          add(
              "val",
              maybe(2, "-s"),
              maybe(2, "-r" + sid()),
              maybe(3, "-m" + pick("a", "module")),
              maybe(3, "-ytype"));
      case 5 -> {
        writes.put("program", "x@(#)one>y\n" + pick("", "@(#) two\"\n"));
        add("what", maybe(2, "-s"), "program");
      }
      default -> add("sccsdiff", "-r" + sid(), "-r" + sid(), maybe(3, "-b"), maybe(4, "-p"));
    }
  }

  private String sid() {
    return one(15) ? "7.7" : deltas.get(random.nextInt(deltas.size())).sid().toString();
  }

  private String partialSid() {
    String sid = sid();
    return pick(sid, sid, sid.substring(0, sid.lastIndexOf('.')), "" + (1 + random.nextInt(4)));
  }

  private String editSid() {
    if (edits.isEmpty() || one(10)) {
      return sid();
    }
    PFile.Edit edit = edits.get(random.nextInt(edits.size()));
    String sid = (one(3) ? edit.old() : edit.next()).toString();
    return one(5) ? sid.substring(0, sid.lastIndexOf('.')) : sid;
  }

  private String list() {
    return pick(sid(), sid(), sid() + "," + sid(), deltas.getLast().sid() + "-" + sid());
  }

  private String date() {
    int year = FIRST_YEAR + random.nextInt(14);
    String two = Integer.toString(year).substring(2);
    return pick(two, two + "03", two + "/06/15 12:00:00", year + "0701000000");
  }

  private String mrs() {
    return pick("m1", "m1 m2", "m3", "m2 m2", " m1  m3 ", "m3\tm1", "m1,m2", "!m3 m3", "m1 !m1");
  }

  private String comment() {
    return pick("", "why", "two\nlines", " spaced out ");
  }

  /** No two lines are alike, so there is only one smallest difference between two texts. */
  private String text(int count) {
    StringBuilder text = new StringBuilder();
    for (int done = 0; done < count; done++) {
      text.append("line ")
          .append(++lines)
          .append(maybe(2, KEYWORDS.get(random.nextInt(KEYWORDS.size()))));
      text.append(maybe(12, pick(" 100%", " %%M%%", "\t\u00e9", "\r"))).append('\n');
    }
    return text.toString();
  }

  private void add(String... more) {
    Stream.of(more).filter(word -> !word.isEmpty()).forEach(words::add);
  }

  private String maybe(int odds, String word) {
    return one(odds) ? word : "";
  }

  private boolean one(int odds) {
    return random.nextInt(odds) == 0;
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
