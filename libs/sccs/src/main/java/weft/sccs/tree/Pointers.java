package weft.sccs.tree;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.chunks.ChunkException;
import weft.chunks.LargeContent;
import weft.chunks.RangeList;
import weft.model.Sid;
import weft.sccs.Fingerprint;
import weft.sccs.ManyRevisions;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.bytes.UuEncoder;
import weft.sccs.format.Delta;
import weft.sccs.format.Header.FirstLine;
import weft.sccs.format.LineCounts;
import weft.sccs.format.SFileOutput;

/**
 * S-files whose revisions are stored in chunks. Each revision's text only names its content. The
 * s-file still has the SIDs, authors, comments and rules.
 */
public final class Pointers {
  /** The first line of such an s-file's descriptive text, and of each of its revisions. */
  public static final String MARK = "weft-large 1";

  private static final Pattern TEXT =
      Pattern.compile(MARK + "\nsha256 ([0-9a-f]{64})\nsize ([0-9]{1,15})\n");
  private static final int LONGEST_START = 128;

  private Pointers() {}

  /** Gives large contents. Its streams fail unless they had the right one. */
  @FunctionalInterface
  public interface Contents {
    InputStream open(Fingerprint content) throws IOException;
  }

  /** Those that an s-file tree has beside its log. */
  public static Contents inTree(Path root) {
    return content -> {
      Path list = root.resolve(TreeLayout.RANGE_LISTS + content.sha256());
      if (!Files.exists(list)) {
        throw new ChunkException(
            "a revision is stored in chunks, and the tree lacks "
                + TreeLayout.RANGE_LISTS
                + content.sha256());
      }
      return new LargeContent(
          content.sha256(),
          RangeList.open(list),
          pack -> FileChannel.open(root.resolve(TreeLayout.PACKS + pack)));
    };
  }

  public static boolean areIn(SFile file) {
    List<String> description = file.description();
    return !description.isEmpty() && description.getFirst().equals(MARK);
  }

  public static byte[] text(Fingerprint content) {
    return """
        %s
        sha256 %s
        size %s
        This is not the file. It is stored in chunks, which SCCS/weft/large lists.
        To get it, import this tree into Weft, or follow README.txt on the disc.
        """
        .formatted(MARK, content.sha256(), content.size())
        .getBytes(US_ASCII);
  }

  /** Each revision's content, whether the s-file holds it or points to it. */
  public static Map<Sid, Fingerprint> contentsOf(SFile file) throws IOException {
    if (!areIn(file)) {
      return file.fingerprints();
    }
    Map<Sid, Fingerprint> contents = new LinkedHashMap<>();
    read(file, file.revisions()).forEach((delta, content) -> contents.put(delta.sid(), content));
    return contents;
  }

  /** What those deltas of an s-file of pointers point to. */
  public static Map<Delta, Fingerprint> read(SFile file, List<Delta> deltas) throws IOException {
    List<Start> starts = deltas.stream().map(_ -> new Start()).toList();
    ManyRevisions.extract(file, deltas, starts);
    Map<Delta, Fingerprint> contents = new LinkedHashMap<>();
    for (int n = 0; n < deltas.size(); n++) {
      if (starts.get(n).toString(ISO_8859_1).equals(Purged.TEXT)) {
        contents.put(deltas.get(n), Purged.CONTENT);
        continue;
      }
      Matcher text = TEXT.matcher(starts.get(n).toString(ISO_8859_1));
      if (!text.lookingAt()) {
        throw new ChunkException(
            "revision " + deltas.get(n).sid() + " should name a large content, and does not");
      }
      contents.put(deltas.get(n), new Fingerprint(text.group(1), Long.parseLong(text.group(2))));
    }
    return contents;
  }

  /**
   * Writes the s-file with its contents in place of the pointers, so that any SCCS gets them. Each
   * delta deletes all of its predecessor, so it takes one pass.
   */
  public static void expand(SFile file, Contents source, Path target) throws IOException {
    List<Delta> deltas = file.liveDeltas();
    Map<Delta, Fingerprint> contents = read(file, deltas);
    Map<Integer, Long> lines = new HashMap<>();
    contents.forEach(
        (delta, content) -> lines.put(delta.serial(), UuEncoder.lines(content.size())));
    Settings settings = Settings.of(file);
    settings.dropFirstDescription();
    settings.setFlag('e', "1");
    try (SFileOutput out = new SFileOutput(target, FirstLine.V4)) {
      for (Delta delta : file.deltas()) {
        LineCounts counts =
            new LineCounts(
                lines.getOrDefault(delta.serial(), 0L),
                lines.getOrDefault(delta.predecessor(), 0L),
                0);
        out.print("\1s " + counts.inTable() + delta.entry().substring(delta.entry().indexOf('\n')));
      }
      out.print(settings.sections());
      for (Delta delta : deltas) {
        List<Delta> next =
            deltas.stream().filter(each -> each.predecessor() == delta.serial()).toList();
        out.control('I', delta.serial());
        for (Delta each : next) {
          out.control('D', each.serial());
        }
        Fingerprint content = requireNonNull(contents.get(delta));
        try (InputStream body =
            new UuEncoder(
                content.equals(Purged.CONTENT)
                    ? new ByteArrayInputStream(Purged.TEXT.getBytes(US_ASCII))
                    : source.open(content))) {
          body.transferTo(out);
        }
        for (Delta each : next.reversed()) {
          out.control('E', each.serial());
        }
        // As in every s-file, the first delta's block encloses the others.
        if (!delta.equals(deltas.getFirst())) {
          out.control('E', delta.serial());
        }
      }
      if (!deltas.isEmpty()) {
        out.control('E', deltas.getFirst().serial());
      }
      out.finish();
    }
  }

  /** Keeps only the start of what it is given. */
  private static final class Start extends ByteArrayOutputStream {
    @Override
    public synchronized void write(int b) {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public synchronized void write(byte[] bytes, int from, int length) {
      super.write(bytes, from, Math.min(length, LONGEST_START - count));
    }
  }
}
