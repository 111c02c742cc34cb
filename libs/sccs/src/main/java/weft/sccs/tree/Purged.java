package weft.sccs.tree;

import static java.nio.charset.StandardCharsets.UTF_8;

import weft.files.Sha256;
import weft.sccs.Fingerprint;

/** What a revision holds once its content has been purged. */
public final class Purged {
  public static final String TEXT =
      "The content of this revision was purged. The project's log says why.\n";
  public static final Fingerprint CONTENT =
      new Fingerprint(Sha256.of(TEXT.getBytes(UTF_8)), TEXT.length());

  private Purged() {}

  public static boolean is(String sha256) {
    return sha256.equals(CONTENT.sha256());
  }
}
