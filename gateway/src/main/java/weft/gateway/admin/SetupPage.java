package weft.gateway.admin;

import io.quarkus.qute.TemplateInstance;
import io.vertx.ext.web.RoutingContext;
import java.security.cert.CertificateEncodingException;
import java.security.cert.X509Certificate;
import javax.net.ssl.SSLSession;
import org.jspecify.annotations.Nullable;
import weft.files.Pem;
import weft.protocol.accounts.UserToken;

/** The commands with which a user sets up their machine. */
public final class SetupPage {
  private SetupPage() {}

  /** {@code token} is shown this once. */
  public static TemplateInstance of(@Nullable UserToken token, RoutingContext context) {
    return AdminTemplates.setup(token, fingerprint(context));
  }

  /** Empty unless the browser got the server's own certificate, which no authority vouches for. */
  private static String fingerprint(RoutingContext context) {
    SSLSession tls = context.request().sslSession();
    try {
      return tls != null
              && tls.getLocalCertificates() != null
              && tls.getLocalCertificates()[0] instanceof X509Certificate own
              && own.getIssuerX500Principal().equals(own.getSubjectX500Principal())
          ? Pem.fingerprint(own)
          : "";
    } catch (CertificateEncodingException e) {
      throw new IllegalStateException("the certificate has just been sent", e);
    }
  }
}
