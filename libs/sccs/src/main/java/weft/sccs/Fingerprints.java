package weft.sccs;

import java.io.IOException;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import weft.files.Sha256;
import weft.model.Sid;
import weft.sccs.format.Delta;

/** Digests all of an s-file's revisions. */
final class Fingerprints {
  private Fingerprints() {}

  static Map<Sid, Fingerprint> of(SFile file) throws IOException {
    List<Delta> revisions = file.revisions();
    List<Digester> digesters = revisions.stream().map(_ -> new Digester()).toList();
    ManyRevisions.extract(file, revisions, digesters);
    Map<Sid, Fingerprint> fingerprints = new LinkedHashMap<>();
    for (int at = 0; at < revisions.size(); at++) {
      fingerprints.put(revisions.get(at).sid(), digesters.get(at).fingerprint());
    }
    return Collections.unmodifiableMap(fingerprints);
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
