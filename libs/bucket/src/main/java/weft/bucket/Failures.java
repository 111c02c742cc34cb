package weft.bucket;

import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.security.cert.CertificateException;
import java.util.Objects;
import java.util.Set;
import software.amazon.awssdk.awscore.exception.AwsServiceException;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;

/** Tells an outage from a refusal and from a missing object. */
final class Failures {
  /** These can come with any status, even inside a 200. After the last, a new upload can work. */
  private static final Set<String> PASSING =
      Set.of(
          "InternalError",
          "ServiceUnavailable",
          "SlowDown",
          "RequestTimeout",
          "OperationAborted",
          "NoSuchUpload");

  private Failures() {}

  static IOException of(String address, String endpoint, Exception failure) {
    if (failure instanceof NoSuchKeyException) {
      return new NoSuchFileException(address);
    }
    String message = address + " at " + endpoint + ": " + failure.getMessage();
    if (failure instanceof AwsServiceException reply) {
      return isPassing(reply)
          ? new OutageException(message, failure)
          : new IOException(message + advice(reply), failure);
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof CertificateException) {
        return new IOException(
            message + "; if its certificate is from your own authority, name that in WEFT_CA_FILE",
            failure);
      }
    }
    return new OutageException(message, failure);
  }

  private static boolean isPassing(AwsServiceException reply) {
    int status = reply.statusCode();
    return (status >= 500 && status != 501)
        || status == 408
        || reply.isThrottlingException()
        || PASSING.contains(code(reply));
  }

  private static String advice(AwsServiceException reply) {
    if (code(reply).equals("ExpiredToken")) {
      return "; give new keys and a new WEFT_S3_SESSION_TOKEN";
    }
    return reply.statusCode() == 403 ? "; check the WEFT_S3_* keys and what they may do" : "";
  }

  private static String code(AwsServiceException reply) {
    return reply.awsErrorDetails() == null
        ? ""
        : Objects.requireNonNullElse(reply.awsErrorDetails().errorCode(), "");
  }
}
