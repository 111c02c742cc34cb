package weft.client;

import java.security.cert.CertificateException;
import java.util.Optional;

/** A server's certificate is not the one that was pinned. */
final class OtherCertificateException extends CertificateException {
  private static final long serialVersionUID = 1;

  /** The fingerprint of the server's. */
  final String shown;

  OtherCertificateException(String shown) {
    super("its certificate has the fingerprint " + shown);
    this.shown = shown;
  }

  static Optional<OtherCertificateException> in(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof OtherCertificateException other) {
        return Optional.of(other);
      }
    }
    return Optional.empty();
  }
}
