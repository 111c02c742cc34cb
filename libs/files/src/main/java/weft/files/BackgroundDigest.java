package weft.files;

import java.io.IOException;
import java.security.MessageDigest;

/** Takes the SHA-256 of what is written to it on another thread, so that the writer can go on. */
public final class BackgroundDigest extends PieceOutput {
  private final MessageDigest digest;

  public BackgroundDigest() {
    this(Sha256.newDigest());
  }

  private BackgroundDigest(MessageDigest digest) {
    super((bytes, length) -> digest.update(bytes, 0, length));
    this.digest = digest;
  }

  /** Once, after the last byte. */
  public String hex() throws IOException {
    finish();
    return Sha256.hex(digest);
  }
}
