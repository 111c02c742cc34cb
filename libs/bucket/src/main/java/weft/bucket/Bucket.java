package weft.bucket;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.awscore.defaultsmode.DefaultsMode;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.profiles.ProfileFile;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.UploadPartRequest;

/**
 * A bucket, or a folder of one. It talks to the given endpoint alone, and looks for no other
 * credentials.
 */
public final class Bucket {
  private static final Pattern ADDRESS =
      Pattern.compile("(?i:s3)://([a-z0-9][a-z0-9.-]{1,62})(?:/+(.*?))?/*");
  private static final int PART_BYTES = 16 << 20;

  private final String name;
  private final String prefix;
  private final URI endpoint;
  private final S3Client client;

  private interface Call<T> {
    T run() throws IOException;
  }

  /**
   * @param address {@code s3://BUCKET[/FOLDER]}
   * @param setting looks up {@code weft.s3.endpoint}, {@code .access-key}, {@code .secret-key} and
   *     {@code .region}
   * @throws IllegalArgumentException with a message for the user
   */
  public Bucket(String address, Function<String, Optional<String>> setting) {
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'" + address + "' is not of the form s3://BUCKET or s3://BUCKET/FOLDER");
    }
    name = parts.group(1);
    prefix = parts.group(2) == null || parts.group(2).isEmpty() ? "" : parts.group(2) + "/";
    Function<String, String> required =
        key ->
            setting
                .apply("weft.s3." + key)
                .map(String::strip)
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            address
                                + " needs WEFT_S3_"
                                + key.toUpperCase(Locale.ROOT).replace('-', '_')));
    if (!required.apply("endpoint").matches("https?://[^/?#@\\s]+/?")) {
      throw new IllegalArgumentException(
          "WEFT_S3_ENDPOINT must be of the form https://HOST[:PORT]");
    }
    endpoint = URI.create(required.apply("endpoint"));
    client =
        S3Client.builder()
            .endpointOverride(endpoint)
            .forcePathStyle(true)
            .region(Region.of(setting.apply("weft.s3.region").orElse("us-east-1")))
            .credentialsProvider(
                StaticCredentialsProvider.create(
                    AwsBasicCredentials.create(
                        required.apply("access-key"), required.apply("secret-key"))))
            .defaultsMode(DefaultsMode.STANDARD)
            .overrideConfiguration(
                options -> options.defaultProfileFile(ProfileFile.aggregator().build()))
            // Callers check SHA-256 themselves, and not every server knows these checksums.
            .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
            .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
            .httpClientBuilder(
                UrlConnectionHttpClient.builder()
                    .connectionTimeout(Duration.ofSeconds(3))
                    .socketTimeout(Duration.ofSeconds(10)))
            .build();
  }

  public static boolean isAddress(String text) {
    return text.regionMatches(true, 0, "s3:", 0, 3);
  }

  /** The object appears whole or not at all. */
  public void put(String key, Path file, LongConsumer bytesDone) throws IOException {
    long size = Files.size(file);
    if (size <= PART_BYTES) {
      call(
          key,
          () ->
              client.putObject(
                  request -> request.bucket(name).key(prefix + key), RequestBody.fromFile(file)));
      bytesDone.accept(size);
      return;
    }
    String upload =
        call(
            key,
            () ->
                client
                    .createMultipartUpload(request -> request.bucket(name).key(prefix + key))
                    .uploadId());
    try (InputStream in = Files.newInputStream(file)) {
      List<CompletedPart> parts = new ArrayList<>();
      for (long done = 0; done < size; done += PART_BYTES) {
        UploadPartRequest part =
            UploadPartRequest.builder()
                .bucket(name)
                .key(prefix + key)
                .uploadId(upload)
                .partNumber(parts.size() + 1)
                .build();
        String tag =
            call(
                key,
                () ->
                    client
                        .uploadPart(part, RequestBody.fromBytes(in.readNBytes(PART_BYTES)))
                        .eTag());
        parts.add(CompletedPart.builder().partNumber(part.partNumber()).eTag(tag).build());
        bytesDone.accept(Math.min(size, done + PART_BYTES));
      }
      call(
          key,
          () ->
              client.completeMultipartUpload(
                  request ->
                      request
                          .bucket(name)
                          .key(prefix + key)
                          .uploadId(upload)
                          .multipartUpload(all -> all.parts(parts))));
    } catch (IOException e) {
      try {
        client.abortMultipartUpload(
            request -> request.bucket(name).key(prefix + key).uploadId(upload));
      } catch (SdkException alsoFailed) {
        e.addSuppressed(alsoFailed);
      }
      throw e;
    }
  }

  public void put(String key, byte[] bytes) throws IOException {
    call(
        key,
        () ->
            client.putObject(
                request -> request.bucket(name).key(prefix + key), RequestBody.fromBytes(bytes)));
  }

  /** The names below a folder, which ends in a slash. */
  public List<String> list(String folder) throws IOException {
    return call(
        folder,
        () ->
            client
                .listObjectsV2Paginator(request -> request.bucket(name).prefix(prefix + folder))
                .contents()
                .stream()
                .map(object -> object.key().substring((prefix + folder).length()))
                .toList());
  }

  public void delete(String key) throws IOException {
    call(key, () -> client.deleteObject(request -> request.bucket(name).key(prefix + key)));
  }

  /** Throws {@link NoSuchFileException} if there is none. */
  public InputStream open(String key) throws IOException {
    return call(key, () -> client.getObject(request -> request.bucket(name).key(prefix + key)));
  }

  public String addressOf(String key) {
    return "s3://" + name + "/" + prefix + key;
  }

  private <T> T call(String key, Call<T> call) throws IOException {
    try {
      return call.run();
    } catch (NoSuchKeyException _) {
      throw new NoSuchFileException(addressOf(key));
    } catch (SdkException e) {
      throw new IOException(addressOf(key) + " at " + endpoint + ": " + e.getMessage(), e);
    }
  }
}
