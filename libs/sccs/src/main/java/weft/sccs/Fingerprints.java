package weft.sccs;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.files.Sha256;

/** Digests many revisions in each pass over the weave: all of them, up to 16,384 deltas. */
final class Fingerprints {
  private static final int MAX_REVISIONS_PER_PASS = 16_384;

  /** A pass needs a bit for each pair of a revision and a delta. This is 32 MiB. */
  private static final int MAX_BITS_PER_PASS = 1 << 28;

  private Fingerprints() {}

  static Map<Sid, Fingerprint> of(Path file, Header header) throws IOException {
    List<Delta> revisions = header.table().revisions();
    int perPass = Math.min(MAX_REVISIONS_PER_PASS, MAX_BITS_PER_PASS / header.table().size());
    Map<Sid, Fingerprint> fingerprints = new LinkedHashMap<>();
    int from = 0;
    do {
      pass(file, header, slice(revisions, from, perPass), fingerprints);
      from += perPass;
    } while (from < revisions.size());
    return Collections.unmodifiableMap(fingerprints);
  }

  private static void pass(
      Path file, Header header, List<Delta> revisions, Map<Sid, Fingerprint> fingerprints)
      throws IOException {
    List<long[]> applied = new ArrayList<>();
    for (int from = 0; from < revisions.size(); from += Long.SIZE) {
      applied.add(header.table().applied(slice(revisions, from, Long.SIZE)));
    }
    List<Digester> digesters = revisions.stream().map(_ -> new Digester()).toList();
    List<RevisionWriter> writers =
        digesters.stream().map(digester -> new RevisionWriter(header, digester)).toList();
    try (Weave weave = new Weave(file, header)) {
      while (weave.next()) {
        for (int word = 0; weave.isText() && word < applied.size(); word++) {
          for (long bits = weave.holders(applied.get(word)); bits != 0; bits &= bits - 1) {
            writers.get(word * Long.SIZE + Long.numberOfTrailingZeros(bits)).write(weave);
          }
        }
      }
      for (int at = 0; at < revisions.size(); at++) {
        writers.get(at).finish(weave);
        fingerprints.put(revisions.get(at).sid(), digesters.get(at).fingerprint());
      }
    }
  }

  private static List<Delta> slice(List<Delta> deltas, int from, int length) {
    return deltas.subList(from, Math.min(from + length, deltas.size()));
  }

  private static final class Digester extends OutputStream {
    private final MessageDigest digest = Sha256.newDigest();
    private long size;

    @Override
    public void write(int b) {
      digest.update((byte) b);
      size++;
    }

    @Override
    public void write(byte[] bytes, int from, int length) {
      digest.update(bytes, from, length);
      size += length;
    }

    Fingerprint fingerprint() {
      return new Fingerprint(Sha256.hex(digest), size);
    }
  }
}
