package weft.sccs.report;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.format.Delta;
import weft.sccs.local.HistoryFile;

/** Expands the data keywords of {@code prs -d} for the deltas of one s-file. */
public final class DataSpec {
  public static final String DEFAULT = ":Dt:\t:DL:\nMRs:\n:MR:COMMENTS:\n:C:";

  private static final int MOST_HELD = 1 << 16;

  private final StringBuilder text = new StringBuilder();
  private final HistoryFile history;
  private final SFile file;
  private final GottenBody gotten;
  private final OutputStream out;

  /** Writes a revision to the report's stream, with its id keywords expanded. */
  public interface GottenBody {
    void write(Delta delta) throws IOException;
  }

  public DataSpec(HistoryFile history, SFile file, GottenBody gotten, OutputStream out) {
    this.history = history;
    this.file = file;
    this.gotten = gotten;
    this.out = out;
  }

  /** Ends with a newline, for which a {@code \n} at the end of {@code spec} may stand. */
  public void write(String spec, Delta delta) throws IOException {
    if (spec.equals(DEFAULT)) {
      appendDefault(delta);
    } else {
      expand(spec, delta);
    }
    text.append('\n');
    drain();
  }

  /** The same as expanding {@link #DEFAULT}, and several times as fast. */
  private void appendDefault(Delta delta) {
    DeltaText.appendSummary(delta, text);
    text.append('\t').append(DeltaText.statistics(delta)).append("\nMRs:\n");
    appendLines(DeltaText.mrs(delta));
    text.append("COMMENTS:\n");
    appendLines(DeltaText.comments(delta));
  }

  private void appendLines(List<String> lines) {
    for (String line : lines) {
      text.append(line).append('\n');
    }
  }

  private void expand(String spec, Delta delta) throws IOException {
    int at = 0;
    while (at < spec.length()) {
      char c = spec.charAt(at++);
      if (c == '\\' && at < spec.length()) {
        char escaped = spec.charAt(at++);
        print(
            switch (escaped) {
              case 'n' -> at == spec.length() ? "" : "\n";
              case 't' -> "\t";
              case '\\' -> "\\";
              default -> "\\" + escaped;
            });
        continue;
      }
      int end = c == ':' ? spec.indexOf(':', at) : -1;
      if (end > 0 && keyword(spec.substring(at, end), delta)) {
        at = end + 1;
      } else {
        text.append(c);
      }
    }
  }

  /** Returns false, having written nothing, if there is no such keyword. */
  private boolean keyword(String name, Delta delta) throws IOException {
    switch (name) {
      case "Dt" -> DeltaText.appendSummary(delta, text);
      case "DI" -> expand(":Dn:/:Dx:/:Dg:", delta);
      case "d" -> expand(":DY:/:Dm:/:Dd:", delta);
      case "D_" -> expand(":DY:-:Dm:-:Dd:", delta);
      case "W" -> expand(":Z::M:\t:I:", delta);
      case "A" -> expand(":Z::Y: :M: :I::Z:", delta);
      case "BD" -> {
        drain();
        file.copyBody(out);
      }
      case "GB" -> {
        drain();
        gotten.write(delta);
      }
      case "PN" -> print(FileNames.of(history.path().toRealPath()));
      default -> {
        String value = ofDelta(name, delta);
        value = value == null ? ofFile(name) : value;
        if (value == null) {
          return false;
        }
        print(value);
      }
    }
    return true;
  }

  private static @Nullable String ofDelta(String name, Delta delta) {
    return switch (name) {
      case "DL" -> DeltaText.statistics(delta);
      case "Li" -> DeltaText.count(delta, 0);
      case "Ld" -> DeltaText.count(delta, 1);
      case "Lu" -> DeltaText.count(delta, 2);
      case "DT" -> String.valueOf(delta.type());
      case "I" -> delta.sid().toString();
      case "R" -> String.valueOf(delta.sid().release());
      case "L" -> String.valueOf(delta.sid().level());
      case "B" -> delta.sid().isTrunk() ? "" : String.valueOf(delta.sid().branch());
      case "S" -> delta.sid().isTrunk() ? "" : String.valueOf(delta.sid().sequence());
      case "D" -> DeltaText.date(delta);
      case "DY" -> String.valueOf(delta.localTime().getYear());
      case "Dy" -> DeltaText.twoDigits(delta.localTime().getYear());
      case "Dm" -> DeltaText.twoDigits(delta.localTime().getMonthValue());
      case "Dd" -> DeltaText.twoDigits(delta.localTime().getDayOfMonth());
      case "T" -> DeltaText.time(delta);
      case "Th" -> DeltaText.twoDigits(delta.localTime().getHour());
      case "Tm" -> DeltaText.twoDigits(delta.localTime().getMinute());
      case "Ts" -> DeltaText.twoDigits(delta.localTime().getSecond());
      case "P" -> delta.login();
      case "DS" -> String.valueOf(delta.serial());
      case "DP" -> String.valueOf(delta.predecessor());
      case "Dn" -> DeltaText.serials(delta.list('i').reversed().stream());
      case "Dx" -> DeltaText.serials(delta.list('x').reversed().stream());
      case "Dg" -> DeltaText.serials(delta.list('g').reversed().stream());
      case "MR" -> lines(DeltaText.mrs(delta), "");
      case "SX" -> lines(delta.lines('S').stream().map(String::strip).toList(), "");
      case "C" -> lines(DeltaText.comments(delta), "");
      default -> null;
    };
  }

  private @Nullable String ofFile(String name) {
    return switch (name) {
      case "UN" -> lines(file.users(), "none\n");
      case "FD" -> lines(file.description(), "none\n");
      case "FL" -> lines(FlagText.forPrs(file), "");
      case "Y" -> flag('t');
      case "MP" -> flag('v');
      case "AC" -> flag('z');
      case "MC" -> isSet('z');
      case "Gp", "Gr" -> Settings.of(file).metadata(name.charAt(1)).orElse("");
      case "KV" -> flag('i');
      case "LK" -> flag('l');
      case "FB" -> flag('f');
      case "CB" -> flag('c');
      case "Ds" -> flag('d');
      case "MF" -> isSet('v');
      case "KF" -> isSet('i');
      case "BF" -> isSet('b');
      case "J" -> isSet('j');
      case "ND" -> isSet('n');
      case "Q" -> file.flags().getOrDefault('q', "");
      case "M" -> FlagText.module(history, file);
      case "Z" -> WhatStrings.MARK;
      case "G" -> history.workingName();
      case "F" -> FileNames.baseName(history.name());
      default -> null;
    };
  }

  private String flag(char letter) {
    return file.flags().getOrDefault(letter, "none");
  }

  private String isSet(char letter) {
    return file.flags().containsKey(letter) ? "yes" : "no";
  }

  private static String lines(List<String> lines, String ifNone) {
    return lines.isEmpty() ? ifNone : String.join("\n", lines) + "\n";
  }

  private void print(String more) throws IOException {
    text.append(more);
    if (text.length() > MOST_HELD) {
      drain();
    }
  }

  private void drain() throws IOException {
    out.write(text.toString().getBytes(ISO_8859_1));
    text.setLength(0);
  }
}
