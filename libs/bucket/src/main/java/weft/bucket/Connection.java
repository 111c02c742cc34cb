package weft.bucket;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.http.ExecutableHttpRequest;
import software.amazon.awssdk.http.HttpExecuteRequest;
import software.amazon.awssdk.http.SdkHttpClient;
import software.amazon.awssdk.http.SdkHttpMethod;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import weft.files.IoErrors;
import weft.files.Pem;

/** Makes an S3 client from the settings. */
record Connection(String address, Function<String, Optional<String>> setting) {
  /** Joining an upload's parts can take minutes, and not every server sends anything meanwhile. */
  private static final Duration COMPLETION = Duration.ofMinutes(20);

  String endpoint() {
    String endpoint = required("endpoint");
    if (!endpoint.matches("https?://[^/?#@\\s]+/?")) {
      throw new IllegalArgumentException(
          "WEFT_S3_ENDPOINT must be of the form https://HOST[:PORT]");
    }
    return endpoint;
  }

  /** A read fails after {@code silence}. Writes are timed by {@link StallWatch} instead. */
  S3Client client(Duration silence) {
    return S3Client.builder()
        .endpointOverride(URI.create(endpoint()))
        .forcePathStyle(true)
        .region(Region.of(optional("weft.s3.region").orElse("us-east-1")))
        .credentialsProvider(StaticCredentialsProvider.create(credentials()))
        .defaultsMode(DefaultsMode.STANDARD)
        .overrideConfiguration(
            options -> options.defaultProfileFile(ProfileFile.aggregator().build()))
        // Not every server knows the x-amz-checksum headers. All know Content-MD5.
        .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
        .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
        .httpClient(new ByMethod(http(silence), http(COMPLETION)))
        .build();
  }

  private AwsCredentials credentials() {
    String accessKey = required("access-key");
    String secretKey = required("secret-key");
    return optional("weft.s3.session-token")
        .<AwsCredentials>map(token -> AwsSessionCredentials.create(accessKey, secretKey, token))
        .orElseGet(() -> AwsBasicCredentials.create(accessKey, secretKey));
  }

  private SdkHttpClient http(Duration silence) {
    UrlConnectionHttpClient.Builder http =
        UrlConnectionHttpClient.builder()
            .connectionTimeout(Duration.ofSeconds(3))
            .socketTimeout(silence);
    optional("weft.ca-file")
        .filter(_ -> endpoint().startsWith("https:"))
        .map(file -> trust(Path.of(file)))
        .ifPresent(trust -> http.tlsTrustManagersProvider(() -> trust));
    return http.build();
  }

  /** The JDK's authorities stay, since the file may be meant for Weft's own services alone. */
  private static TrustManager[] trust(Path file) {
    try {
      List<Certificate> authorities = new ArrayList<>(Pem.certificates(file));
      TrustManagerFactory usual =
          TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      usual.init((KeyStore) null);
      authorities.addAll(
          List.of(((X509TrustManager) usual.getTrustManagers()[0]).getAcceptedIssuers()));
      return Pem.trusting(authorities);
    } catch (IOException | GeneralSecurityException e) {
      throw new IllegalArgumentException(
          "WEFT_CA_FILE "
              + file
              + " cannot be used: "
              + (e instanceof IOException io ? IoErrors.cause(io) : e.getMessage())
              + "; give a PEM file with the certificate that signed the server's",
          e);
    }
  }

  private String required(String key) {
    return optional("weft.s3." + key)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    address + " needs WEFT_S3_" + key.toUpperCase(Locale.ROOT).replace('-', '_')));
  }

  private Optional<String> optional(String name) {
    return setting.apply(name).map(String::strip).filter(value -> !value.isEmpty());
  }

  private record ByMethod(SdkHttpClient reads, SdkHttpClient writes) implements SdkHttpClient {
    @Override
    public ExecutableHttpRequest prepareRequest(HttpExecuteRequest request) {
      SdkHttpMethod method = request.httpRequest().method();
      return (method == SdkHttpMethod.PUT || method == SdkHttpMethod.POST ? writes : reads)
          .prepareRequest(request);
    }

    @Override
    public void close() {
      reads.close();
      writes.close();
    }
  }
}
