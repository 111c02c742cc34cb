package weft.history.imports;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import weft.history.projects.SFiles;
import weft.model.Sid;
import weft.sccs.Fingerprint;
import weft.sccs.ManyRevisions;
import weft.sccs.SFile;
import weft.sccs.diff.Text;
import weft.sccs.format.Delta;
import weft.sccs.format.Oddity;
import weft.sccs.keywords.Keywords;
import weft.sccs.tree.Pointers;
import weft.sccs.tree.Purged;

/** All that an import needs of an s-file that was read from end to end. */
record ScannedSFile(
    SFile file,
    List<Revision> revisions,
    List<Oddity> oddities,
    boolean executable,
    Optional<Revision> tip,
    boolean tipHasKeywords) {
  /** A text body of this size cannot pass a limit of {@link Text}. */
  private static final int SURELY_TEXT = 1 << 20;

  record Revision(
      Sid sid,
      int serial,
      String user,
      Instant time,
      String comment,
      String sha256,
      long size,
      boolean text,
      @Nullable String rangeList) {}

  /** {@code zone} is that of the dates which name none. */
  static ScannedSFile of(Path file, ZoneId zone, SentChunks chunks) throws IOException {
    SFile sFile = SFiles.read(file);
    List<Oddity> oddities = sFile.oddities();
    Map<Sid, Fingerprint> fingerprints = Pointers.contentsOf(sFile);
    Map<Sid, String> rangeLists = new HashMap<>();
    if (Pointers.areIn(sFile)) {
      for (Map.Entry<Sid, Fingerprint> each : fingerprints.entrySet()) {
        if (!each.getValue().equals(Purged.CONTENT)) {
          rangeLists.put(each.getKey(), chunks.take(each.getValue()));
        }
      }
    }
    Set<Sid> binary =
        Files.size(file) < SURELY_TEXT
                && !sFile.isEncoded()
                && oddities.stream().noneMatch(odd -> odd.kind() == Oddity.Kind.NUL_IN_TEXT)
            ? Set.of()
            : binaryRevisions(sFile);
    Function<Delta, Revision> revision =
        delta -> {
          Fingerprint content = requireNonNull(fingerprints.get(delta.sid()));
          return new Revision(
              delta.sid(),
              delta.serial(),
              storable(delta.user()),
              delta.instant(zone),
              storable(delta.comment()),
              content.sha256(),
              content.size(),
              !rangeLists.containsKey(delta.sid()) && !binary.contains(delta.sid()),
              rangeLists.get(delta.sid()));
        };
    Keywords.Detector keywords = new Keywords.Detector();
    if (sFile.tip().isPresent()) {
      sFile.extract(sFile.tip().get(), keywords);
    }
    return new ScannedSFile(
        sFile,
        sFile.revisions().stream().map(revision).toList(),
        oddities,
        sFile.isExecutable(),
        sFile.tip().map(revision),
        keywords.found() && !sFile.isEncoded());
  }

  private static Set<Sid> binaryRevisions(SFile sFile) throws IOException {
    List<Delta> revisions = sFile.revisions();
    List<Text.Detector> detectors = revisions.stream().map(_ -> new Text.Detector()).toList();
    ManyRevisions.extract(sFile, revisions, detectors);
    return IntStream.range(0, revisions.size())
        .filter(n -> !detectors.get(n).isText())
        .mapToObj(n -> revisions.get(n).sid())
        .collect(Collectors.toSet());
  }

  /** PostgreSQL's text has no NUL. The s-file keeps the bytes. */
  static String storable(String text) {
    return text.replace('\0', '\uFFFD');
  }
}
