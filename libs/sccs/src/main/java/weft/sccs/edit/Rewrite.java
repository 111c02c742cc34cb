package weft.sccs.edit;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import weft.model.Sid;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.bytes.ScannedContent;
import weft.sccs.bytes.UuEncoder;
import weft.sccs.format.Commentary;
import weft.sccs.format.Delta;
import weft.sccs.format.DeltaTable;
import weft.sccs.format.Header;
import weft.sccs.format.LineCounts;
import weft.sccs.format.SFileOutput;
import weft.sccs.format.SccsException;
import weft.sccs.weave.RevisionWriter;
import weft.sccs.weave.Weave;

/**
 * Writes a new s-file, or a changed copy of one. None of these syncs {@code out} or leaves it
 * half-written, and all but {@link #checksum} refuse a damaged file.
 */
public final class Rewrite {
  private Rewrite() {}

  /** A v4 s-file with one delta, encoded if that is asked for or a text body cannot hold it. */
  public static void create(
      Sid sid, Commentary commentary, Settings settings, Path content, boolean encode, Path out)
      throws IOException {
    if (!sid.isInClassicRange()) {
      throw new SccsException("ge8", "a new delta cannot be " + sid);
    }
    ScannedContent.Shape shape = ScannedContent.shapeOf(content);
    boolean encoded = encode || !shape.text();
    settings.setFlag('e', encoded ? "1" : "0");
    LineCounts counts =
        new LineCounts(encoded ? UuEncoder.lines(shape.size()) : shape.newlines(), 0, 0);
    try (SFileOutput output = new SFileOutput(out, Header.FirstLine.V4, content);
        ScannedContent source = new ScannedContent(content)) {
      output.print(commentary.entry(false, sid, 1, 0, counts, "", "") + settings.sections());
      output.control('I', 1);
      source.asBody(encoded).transferTo(output);
      output.control('E', 1);
      source.requireShape(shape);
      output.finish();
    }
  }

  public static void settings(SFile file, Settings settings, Path out) throws IOException {
    copy(file, Delta::entry, settings, Set.of(), out);
  }

  /**
   * Takes a delta's blocks out of the weave, and marks or drops its entry. Nothing may depend on
   * it.
   */
  public static void without(SFile file, Delta removed, boolean dropEntry, Path out)
      throws IOException {
    for (Delta other : file.deltas()) {
      boolean counts = dropEntry || !other.removed();
      if (counts && other.predecessor() == removed.serial()) {
        throw new SccsException("rc2", "delta " + other.sid() + " was made from " + removed.sid());
      }
      if (counts
          && other.listed().stream().anyMatch(listed -> listed.serial() == removed.serial())) {
        throw new SccsException(
            "rc2", "delta " + other.sid() + " includes, excludes or ignores " + removed.sid());
      }
    }
    copy(
        file,
        delta ->
            delta.serial() == removed.serial()
                ? (dropEntry ? "" : delta.entry().replaceFirst("(\n\1d ?)[DU]", "$1R"))
                : delta.entry(),
        Settings.of(file),
        Set.of(file.header().table().rank(removed.serial())),
        out);
  }

  /** As if no live delta had been made but these, and those that they depend on. */
  public static void keeping(SFile file, Set<Sid> sids, Path out) throws IOException {
    DeltaTable table = file.header().table();
    Set<Integer> needed = new HashSet<>();
    Set<Integer> dropped = new HashSet<>();
    for (int rank = table.size() - 1; rank >= 0; rank--) {
      Delta delta = table.delta(rank);
      if (needed.contains(delta.serial()) || (!delta.removed() && sids.contains(delta.sid()))) {
        needed.add(delta.predecessor());
        delta.listed().forEach(listed -> needed.add(listed.serial()));
      } else if (!delta.removed()) {
        dropped.add(rank);
      }
    }
    copy(
        file,
        delta -> dropped.contains(table.rank(delta.serial())) ? "" : delta.entry(),
        Settings.of(file),
        dropped,
        out);
  }

  /**
   * Puts new commentary before a delta's old one, with a line that says who changed it. An MR that
   * starts with {@code !} is taken off the delta's list, and noted in the comment.
   */
  public static void commentary(SFile file, Delta changed, Commentary change, Path out)
      throws IOException {
    List<String> mrs = new ArrayList<>(changed.mrs());
    List<String> added = new ArrayList<>();
    List<String> dropped = new ArrayList<>();
    for (String mr : change.mrs()) {
      if (!mr.startsWith("!")) {
        added.add(mr);
      } else if (mrs.removeIf(mr.substring(1)::equals)) {
        dropped.add(mr.substring(1));
      }
    }
    mrs.addAll(0, added);
    List<String> comment = new ArrayList<>(change.comment());
    if (!dropped.isEmpty()) {
      comment.add("*** LIST OF DELETED MRS ***");
      comment.addAll(dropped);
    }
    if (!change.comment().isEmpty()) {
      comment.add(
          "*** CHANGED *** "
              + Commentary.stamp(change.time().toLocalDateTime())
              + " "
              + change.login());
    }
    String entry = recomment(changed, mrs, comment);
    copy(
        file,
        delta -> delta.equals(changed) ? entry : delta.entry(),
        Settings.of(file),
        Set.of(),
        out);
  }

  private static String recomment(Delta delta, List<String> mrs, List<String> comment) {
    // Metadata that is kept as comments, such as ^Ac_S, must stay at the start of them.
    StringBuilder head = new StringBuilder();
    StringBuilder metadata = new StringBuilder();
    StringBuilder tail = new StringBuilder();
    for (String line : delta.entry().split("(?<=\n)", -1)) {
      if (line.isEmpty() || line.startsWith("\1m")) {
        continue;
      }
      if ("sdixg".indexOf(line.charAt(1)) >= 0) {
        head.append(line);
      } else if (line.startsWith("\1S") || (tail.isEmpty() && line.startsWith("\1c_"))) {
        metadata.append(line);
      } else {
        tail.append(line);
      }
    }
    return head + Commentary.lines('m', mrs) + metadata + Commentary.lines('c', comment) + tail;
  }

  /** The same bytes under a right checksum, whatever the body holds. */
  public static void checksum(SFile file, Path out) throws IOException {
    try (SFileOutput output = output(file, out);
        InputStream in = Files.newInputStream(file.file())) {
      file.header().writeTo(output);
      in.skipNBytes(file.header().length());
      in.transferTo(output);
      output.finish();
    }
  }

  /** A v6 first line may have further sums, which would be wrong for the new bytes. */
  static SFileOutput output(SFile file, Path out) throws IOException {
    return new SFileOutput(
        out, new Header.FirstLine(file.header().firstLine().prefix(), 0, ""), file.file());
  }

  private static void copy(
      SFile file,
      Function<Delta, String> entries,
      Settings settings,
      Set<Integer> droppedRanks,
      Path out)
      throws IOException {
    copy(file, file.header().firstLine().prefix(), entries, settings, droppedRanks, out);
  }

  static void copy(
      SFile file,
      String start,
      Function<Delta, String> entries,
      Settings settings,
      Set<Integer> droppedRanks,
      Path out)
      throws IOException {
    RevisionWriter encodingCheck =
        new RevisionWriter(file.header(), OutputStream.nullOutputStream());
    try (SFileOutput output =
            new SFileOutput(out, new Header.FirstLine(start, 0, ""), file.file());
        Weave weave = file.openWeave()) {
      for (Delta delta : file.deltas()) {
        output.print(entries.apply(delta));
      }
      output.print(settings.sections());
      while (weave.next()) {
        if (weave.isText()) {
          encodingCheck.write(weave);
        }
        if (!droppedRanks.contains(weave.author())) {
          weave.copyTo(output);
        }
      }
      output.finish();
    }
  }
}
