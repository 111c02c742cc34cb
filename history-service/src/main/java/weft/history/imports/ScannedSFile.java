package weft.history.imports;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import weft.sccs.Delta;
import weft.sccs.Fingerprint;
import weft.sccs.Keywords;
import weft.sccs.Oddity;
import weft.sccs.SFile;
import weft.sccs.Sid;

/** All that an import needs of an s-file that was read from end to end. */
record ScannedSFile(
    List<Revision> revisions,
    List<Oddity> oddities,
    boolean executable,
    Optional<Revision> tip,
    boolean tipHasKeywords) {
  record Revision(
      Sid sid, int serial, String user, Instant time, String comment, String sha256, long size) {}

  /** {@code zone} is that of the dates which name none. */
  static ScannedSFile of(Path file, ZoneId zone) throws IOException {
    SFile sFile = SFile.read(file);
    List<Oddity> oddities = sFile.oddities();
    Map<Sid, Fingerprint> fingerprints = sFile.fingerprints();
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
              content.size());
        };
    Keywords.Detector keywords = new Keywords.Detector();
    if (sFile.tip().isPresent()) {
      sFile.extract(sFile.tip().get(), keywords);
    }
    return new ScannedSFile(
        sFile.revisions().stream().map(revision).toList(),
        oddities,
        sFile.isExecutable(),
        sFile.tip().map(revision),
        keywords.found() && !sFile.isEncoded());
  }

  /** PostgreSQL's text has no NUL. The s-file keeps the bytes. */
  static String storable(String text) {
    return text.replace('\0', '\uFFFD');
  }
}
