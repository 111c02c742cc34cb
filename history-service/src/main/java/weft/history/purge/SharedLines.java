package weft.history.purge;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.projects.Contents;
import weft.history.projects.StoredRevision;
import weft.model.Sid;
import weft.protocol.history.Revision;
import weft.protocol.operations.Purge;
import weft.sccs.ManyRevisions;
import weft.sccs.SFile;
import weft.service.http.RequestMemory;

/**
 * The lines that some revisions brought into a file, and which of its other revisions hold any.
 * Blank lines do not count.
 */
record SharedLines(int lines, List<Purge.Sharing> sharing) {
  private static final int MEMORY_PER_BYTE = 4;

  static SharedLines of(
      List<Revision> graph, List<StoredRevision> all, Set<Sid> purged, Lease lease)
      throws IOException {
    Map<Sid, StoredRevision> texts =
        all.stream()
            .filter(StoredRevision::text)
            .collect(Collectors.toMap(StoredRevision::sid, each -> each));
    Map<Sid, Revision> bySid =
        graph.stream().collect(Collectors.toMap(Revision::sid, each -> each));
    Set<Long> brought = new HashSet<>();
    for (Sid sid : purged) {
      Sid before = sid;
      while (before != null && purged.contains(before)) {
        before = requireNonNull(bySid.get(before)).parent();
      }
      Set<Long> own = linesOf(texts.get(sid), lease);
      own.removeAll(linesOf(texts.get(before), lease));
      brought.addAll(own);
    }
    List<Purge.Sharing> sharing = new ArrayList<>();
    for (List<StoredRevision> ofPart :
        all.stream()
            .filter(each -> !brought.isEmpty() && each.text() && !purged.contains(each.sid()))
            .collect(
                Collectors.groupingBy(
                    StoredRevision::part, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      SFile file = Contents.checkedSFile(ofPart.getFirst(), lease);
      int[] counts = new int[ofPart.size()];
      List<LineDigests> outs =
          IntStream.range(0, counts.length)
              .mapToObj(n -> new LineDigests(line -> counts[n] += brought.contains(line) ? 1 : 0))
              .toList();
      ManyRevisions.extract(
          file,
          ofPart.stream().map(each -> file.revision(each.sid()).orElseThrow()).toList(),
          outs);
      for (int n = 0; n < counts.length; n++) {
        outs.get(n).write('\n');
        if (counts[n] > 0) {
          sharing.add(new Purge.Sharing(ofPart.get(n).sid(), counts[n]));
        }
      }
    }
    return new SharedLines(brought.size(), sharing);
  }

  private static Set<Long> linesOf(@Nullable StoredRevision revision, Lease lease)
      throws IOException {
    Set<Long> lines = new HashSet<>();
    if (revision != null) {
      RequestMemory.use(MEMORY_PER_BYTE * revision.size());
      LineDigests out = new LineDigests(lines::add);
      Contents.write(revision, lease, out);
      out.write('\n');
    }
    return lines;
  }

  /** Passes on a number for each line, whatever its spaces and its end. */
  private static final class LineDigests extends OutputStream {
    private final LongConsumer taker;
    private long digest;

    LineDigests(LongConsumer taker) {
      this.taker = taker;
    }

    @Override
    public void write(int b) {
      if ((b & 0xff) > ' ') {
        digest = Long.rotateLeft(digest + (b & 0xff), 23) * 0x9e3779b97f4a7c15L;
      } else if (b == '\n' && digest != 0) {
        taker.accept(digest);
        digest = 0;
      }
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      for (int at = from; at < from + length; at++) {
        write(bytes[at]);
      }
    }
  }
}
