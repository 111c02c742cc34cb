package weft.bucket;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Exception;

/**
 * A bucket, or a folder of one. It talks to the given endpoint alone, and looks for no other
 * credentials. Any call, and any read of an object, may throw {@link OutageException}.
 */
public final class Bucket {
  private static final Pattern ADDRESS =
      Pattern.compile("(?i:s3)://([a-z0-9][a-z0-9.-]{1,62})(?:/+(.*?))?/*");
  private static final int PART_BYTES = 16 << 20;
  private static final int MOST_PARTS = 10_000;
  private static final int RANGE_NOT_SATISFIABLE = 416;

  private final String name;
  private final String prefix;
  private final String endpoint;
  private final S3Client client;
  private final Duration stall;

  private interface Call<T> {
    T run() throws IOException;
  }

  /**
   * @param address {@code s3://BUCKET[/FOLDER]}
   * @param setting looks up {@code weft.ca-file}, and {@code weft.s3.endpoint}, {@code
   *     .access-key}, {@code .secret-key}, {@code .session-token} and {@code .region}
   * @throws IllegalArgumentException with a message for the user
   */
  public Bucket(String address, Function<String, Optional<String>> setting) {
    this(address, setting, Duration.ofSeconds(10));
  }

  Bucket(String address, Function<String, Optional<String>> setting, Duration silence) {
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches()) {
      throw new IllegalArgumentException(
          "'" + address + "' is not of the form s3://BUCKET or s3://BUCKET/FOLDER");
    }
    name = parts.group(1);
    prefix = parts.group(2) == null || parts.group(2).isEmpty() ? "" : parts.group(2) + "/";
    Connection connection = new Connection(address, setting);
    endpoint = connection.endpoint();
    client = connection.client(silence);
    // As long as the three attempts that a read gets.
    stall = silence.multipliedBy(3);
  }

  public static boolean isAddress(String text) {
    return text.regionMatches(true, 0, "s3:", 0, 3);
  }

  /** The object appears whole or not at all. */
  public void put(String key, Path file, LongConsumer bytesDone) throws IOException {
    put(key, file, null, bytesDone);
  }

  /**
   * With {@code lockedUntil}, the bucket must have Object Lock, and nobody can delete it sooner.
   */
  public void put(String key, Path file, @Nullable Instant lockedUntil, LongConsumer bytesDone)
      throws IOException {
    long size = Files.size(file);
    // Not a channel, which the interrupt that ends a stalled request would close.
    try (RandomAccessFile source = new RandomAccessFile(file.toFile(), "r")) {
      if (size > PART_BYTES) {
        putInParts(key, source, size, lockedUntil, bytesDone);
        return;
      }
      send(
          key,
          new FilePart(source, 0, size),
          (md5, body) -> putObject(key, md5, body, lockedUntil));
      bytesDone.accept(size);
    }
  }

  public void put(String key, byte[] bytes) throws IOException {
    String md5 = FilePart.contentMd5(new ByteArrayInputStream(bytes));
    watched(key, () -> putObject(key, md5, RequestBody.fromBytes(bytes), null));
  }

  private String putObject(
      String key, String md5, RequestBody body, @Nullable Instant lockedUntil) {
    return client
        .putObject(
            request ->
                request
                    .bucket(name)
                    .key(prefix + key)
                    .contentMD5(md5)
                    .objectLockMode(lockMode(lockedUntil))
                    .objectLockRetainUntilDate(lockedUntil),
            body)
        .eTag();
  }

  private static @Nullable String lockMode(@Nullable Instant lockedUntil) {
    return lockedUntil == null ? null : "COMPLIANCE";
  }

  private void putInParts(
      String key,
      RandomAccessFile source,
      long size,
      @Nullable Instant lockedUntil,
      LongConsumer bytesDone)
      throws IOException {
    String upload =
        watched(
            key,
            () ->
                client
                    .createMultipartUpload(
                        request ->
                            request
                                .bucket(name)
                                .key(prefix + key)
                                .objectLockMode(lockMode(lockedUntil))
                                .objectLockRetainUntilDate(lockedUntil))
                    .uploadId());
    try {
      List<CompletedPart> parts = new ArrayList<>();
      long partBytes = Math.max(PART_BYTES, Math.ceilDiv(size, MOST_PARTS));
      for (long done = 0; done < size; done += partBytes) {
        FilePart part = new FilePart(source, done, Math.min(partBytes, size - done));
        parts.add(putPart(key, upload, parts.size() + 1, part));
        bytesDone.accept(done + part.length());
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
    } catch (IOException | RuntimeException e) {
      try {
        client.abortMultipartUpload(
            request -> request.bucket(name).key(prefix + key).uploadId(upload));
      } catch (SdkException alsoFailed) {
        e.addSuppressed(alsoFailed);
      }
      throw e;
    }
  }

  private CompletedPart putPart(String key, String upload, int number, FilePart part)
      throws IOException {
    String tag =
        send(
            key,
            part,
            (md5, body) ->
                client
                    .uploadPart(
                        request ->
                            request
                                .bucket(name)
                                .key(prefix + key)
                                .uploadId(upload)
                                .partNumber(number)
                                .contentMD5(md5),
                        body)
                    .eTag());
    return CompletedPart.builder().partNumber(number).eTag(tag).build();
  }

  /** {@code request} gets the part's Content-MD5 and its bytes, and returns the ETag. */
  private String send(String key, FilePart part, BiFunction<String, RequestBody, String> request)
      throws IOException {
    String md5 = FilePart.contentMd5(part.open(() -> {}));
    StallWatch watch = new StallWatch(stall);
    RequestBody body =
        RequestBody.fromContentProvider(
            () -> part.open(watch::progress), part.length(), "application/octet-stream");
    return call(key, () -> watch.run(() -> request.apply(md5, body)));
  }

  /** The names below a folder, which ends in a slash. */
  public List<String> list(String folder) throws IOException {
    List<String> names = new ArrayList<>();
    list(folder, names::add);
    return names;
  }

  /** The same, a page at a time. */
  public void list(String folder, Consumer<String> taker) throws IOException {
    call(
        folder,
        () -> {
          client
              .listObjectsV2Paginator(request -> request.bucket(name).prefix(prefix + folder))
              .contents()
              .forEach(object -> taker.accept(object.key().substring((prefix + folder).length())));
          return folder;
        });
  }

  public void delete(String key) throws IOException {
    call(key, () -> client.deleteObject(request -> request.bucket(name).key(prefix + key)));
  }

  /** In a bucket that keeps versions, {@link #delete} would only hide the object. */
  public void deleteForGood(String key) throws IOException {
    call(
        key,
        () -> {
          client
              .listObjectVersions(request -> request.bucket(name).prefix(prefix + key))
              .versions()
              .stream()
              .filter(version -> version.key().equals(prefix + key))
              .forEach(
                  version ->
                      client.deleteObject(
                          request ->
                              request
                                  .bucket(name)
                                  .key(prefix + key)
                                  .versionId(version.versionId())));
          return key;
        });
  }

  public long size(String key) throws IOException {
    return call(
        key,
        () -> client.headObject(request -> request.bucket(name).key(prefix + key)).contentLength());
  }

  /** Fewer bytes at the object's end. */
  public byte[] read(String key, long offset, int length) throws IOException {
    try (InputStream in = open(key, offset, "bytes=" + offset + "-" + (offset + length - 1))) {
      return in.readNBytes(length);
    }
  }

  /** Throws {@link NoSuchFileException} if there is none. */
  public InputStream open(String key) throws IOException {
    return open(key, 0);
  }

  /** The same from a byte on, to resume a read. Nothing follows the object's end. */
  public InputStream open(String key, long offset) throws IOException {
    return open(key, offset, offset == 0 ? null : "bytes=" + offset + "-");
  }

  private InputStream open(String key, long offset, @Nullable String range) throws IOException {
    return call(
        key,
        () -> {
          ResponseInputStream<GetObjectResponse> reply;
          try {
            reply =
                client.getObject(request -> request.bucket(name).key(prefix + key).range(range));
          } catch (S3Exception e) {
            if (e.statusCode() == RANGE_NOT_SATISFIABLE) {
              return InputStream.nullInputStream();
            }
            throw e;
          }
          if (offset > 0 && reply.response().contentRange() == null) {
            reply.abort();
            throw new IOException(addressOf(key) + ": " + endpoint + " cannot resume a read");
          }
          return new Download(reply, cause -> Failures.of(addressOf(key), endpoint, cause));
        });
  }

  public String addressOf(String key) {
    return "s3://" + name + "/" + prefix + key;
  }

  private <T> T watched(String key, Supplier<T> request) throws IOException {
    return call(key, () -> new StallWatch(stall).run(request));
  }

  private <T> T call(String key, Call<T> call) throws IOException {
    try {
      return call.run();
    } catch (SdkException | UncheckedIOException | SocketTimeoutException e) {
      throw Failures.of(addressOf(key), endpoint, e);
    }
  }
}
