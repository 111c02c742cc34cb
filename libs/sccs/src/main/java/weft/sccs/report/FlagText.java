package weft.sccs.report;

import java.util.ArrayList;
import java.util.List;
import weft.sccs.SFile;
import weft.sccs.local.HistoryFile;

/** The flags of an s-file, by the names that prs and prt have always given them. */
enum FlagText {
  BRANCH('b', "branch", false),
  CEILING('c', "ceiling", true),
  DEFAULT_SID('d', "default SID", true),
  ENCODED('e', "encoded", false),
  FLOOR('f', "floor", true),
  KEYWORDS('i', "id keywd err/warn", false),
  JOINT_EDIT('j', "joint edit", false),
  LOCKED('l', "locked releases", true),
  MODULE('m', "module", true),
  NULL_DELTA('n', "null delta", false),
  USER_KEYWORD('q', "csect name", true),
  SCANNED_LINES('s', "keyword scan lines", true),
  TYPE('t', "type", true),
  MRS('v', "validate MRs", true);

  private final char letter;
  private final String label;
  private final boolean hasValue;

  FlagText(char letter, String label, boolean hasValue) {
    this.letter = letter;
    this.label = label;
    this.hasValue = hasValue;
  }

  /** What %M% stands for. */
  static String module(HistoryFile history, SFile file) {
    String flag = file.flags().getOrDefault('m', "");
    return flag.isEmpty() ? history.workingName() : flag;
  }

  static List<String> forPrs(SFile file) {
    return setIn(file).stream()
        .map(flag -> flag.label + (flag.hasValue ? "\t" + flag.value(file) : ""))
        .toList();
  }

  static List<String> forPrt(SFile file) {
    List<String> lines = new ArrayList<>();
    for (FlagText flag : setIn(file)) {
      lines.add(flag.label.replace("id keywd", "id_keywd") + "\t" + flag.value(file));
    }
    String expanded = file.flags().getOrDefault('y', "").strip();
    if (!expanded.isEmpty()) {
      lines.add("\t  " + expanded);
    }
    return lines;
  }

  private String value(SFile file) {
    return hasValue ? file.flags().getOrDefault(letter, "") : "";
  }

  private static List<FlagText> setIn(SFile file) {
    return List.of(values()).stream()
        .filter(flag -> flag == ENCODED ? file.isEncoded() : file.flags().containsKey(flag.letter))
        .toList();
  }
}
