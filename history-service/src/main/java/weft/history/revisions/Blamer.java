package weft.history.revisions;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import weft.history.objects.Lease;
import weft.history.projects.Contents;
import weft.history.projects.StoredRevision;
import weft.model.ProjectPath;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.protocol.Problem;
import weft.protocol.ServerReason;
import weft.protocol.history.Blame;
import weft.protocol.history.Revision;
import weft.sccs.SFile;
import weft.sccs.diff.Text;
import weft.sccs.diff.TextDiff;
import weft.service.http.RequestMemory;

/**
 * Finds the revision that brought each line. A text weave knows that within its own s-file; across
 * s-files, through merges and in encoded bodies, lines are followed by comparing contents.
 */
public final class Blamer {
  private static final int MEMORY_PER_BYTE = 6;
  private static final int MEMORY_PER_LINE = 200;

  private final RevisionGraph graph;
  private final Lease lease;

  /** For each revision still to be asked, newest first: the lines that were followed back to it. */
  private final NavigableMap<Revision, List<Line>> pending =
      new TreeMap<>(
          Comparator.comparingLong(Revision::changeset).thenComparing(Revision::sid).reversed());

  /** A line's number in the blamed text, and in an earlier one. */
  private record Line(int blamed, int there) {}

  private Blamer(RevisionGraph graph, Lease lease) {
    this.graph = graph;
    this.lease = lease;
  }

  public static Blame of(
      RevisionGraph graph, ProjectPath path, StoredRevision revision, Lease lease)
      throws IOException {
    if (!revision.text()) {
      throw Problem.Kind.INVALID.because(
          path
              + " is binary or over "
              + (Text.MAX_BYTES >> 20)
              + " MiB, so it has no lines to blame",
          ServerReason.NOT_TEXT);
    }
    return new Blamer(graph, lease).blame(graph.find(revision.sid()).orElseThrow());
  }

  private Blame blame(Revision start) throws IOException {
    Sid[] owners = new Sid[text(start.sid()).lines()];
    pending.put(
        start, IntStream.range(0, owners.length).mapToObj(line -> new Line(line, line)).toList());
    while (!pending.isEmpty()) {
      Map.Entry<Revision, List<Line>> next = pending.pollFirstEntry();
      ask(next.getKey(), next.getValue(), owners);
    }
    List<Blame.Run> runs = new ArrayList<>();
    for (Sid owner : owners) {
      boolean continues = !runs.isEmpty() && runs.getLast().sid().equals(owner);
      runs.add(new Blame.Run(owner, continues ? runs.removeLast().lines() + 1 : 1));
    }
    return new Blame(
        new RevisionId(start.history(), start.sid()),
        runs,
        runs.stream()
            .map(Blame.Run::sid)
            .distinct()
            .flatMap(sid -> graph.find(sid).stream())
            .toList());
  }

  private void ask(Revision revision, List<Line> lines, Sid[] owners) throws IOException {
    SFile sFile = graph.sFileOf(revision.sid());
    Text text = text(revision.sid());
    // A weave would name revisions that are hidden from the reader.
    boolean compared = sFile.isEncoded() || !graph.isWhole();
    List<Sid> woven =
        compared ? List.of() : sFile.owners(sFile.revision(revision.sid()).orElseThrow());
    Map<Revision, List<Line>> byOwner =
        lines.stream()
            .collect(
                Collectors.groupingBy(
                    line ->
                        woven.size() == text.lines()
                            ? graph.find(woven.get(line.there())).orElse(revision)
                            : revision));
    for (Map.Entry<Revision, List<Line>> group : byOwner.entrySet()) {
      Revision owner = group.getKey();
      List<Line> left = group.getValue();
      left.forEach(line -> owners[line.blamed()] = owner.sid());
      Optional<Revision> parent =
          Optional.ofNullable(owner.parent())
              .flatMap(graph::find)
              .filter(known -> compared || known.part() != owner.part());
      for (Revision source :
          Stream.concat(
                  parent.stream(),
                  Optional.ofNullable(owner.merged()).flatMap(graph::find).stream())
              .toList()) {
        if (graph.stored(source.sid()).text() && source.changeset() < revision.changeset()) {
          left = passOn(text, left, source);
        }
      }
    }
  }

  /** Returns the lines that the source does not have. */
  private List<Line> passOn(Text text, List<Line> lines, Revision source) throws IOException {
    int[] old = TextDiff.between(text(source.sid()), text).oldLines();
    lines.stream()
        .filter(line -> old[line.there()] >= 0)
        .forEach(
            line ->
                pending
                    .computeIfAbsent(source, _ -> new ArrayList<>())
                    .add(new Line(line.blamed(), old[line.there()])));
    return lines.stream().filter(line -> old[line.there()] < 0).toList();
  }

  private Text text(Sid sid) throws IOException {
    StoredRevision revision = graph.stored(sid);
    RequestMemory.use(MEMORY_PER_BYTE * revision.size());
    Text text = Contents.text(revision, lease);
    RequestMemory.use(MEMORY_PER_BYTE * revision.size() + (long) MEMORY_PER_LINE * text.lines());
    return text;
  }
}
