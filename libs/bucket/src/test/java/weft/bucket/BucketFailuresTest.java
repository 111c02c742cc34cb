package weft.bucket;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import weft.files.Parallel;
import weft.testing.Command;

class BucketFailuresTest {
  private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");
  private static final Duration IMPATIENT = Duration.ofMillis(500);

  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({
    "500, InternalError, OutageException",
    "502, BadGateway, OutageException",
    "503, SlowDown, OutageException",
    "429, TooManyRequests, OutageException",
    "400, RequestTimeout, OutageException",
    "403, AccessDenied, IOException",
    "400, ExpiredToken, IOException",
    "404, NoSuchBucket, IOException",
    "501, NotImplemented, IOException",
    "404, NoSuchKey, NoSuchFileException"
  })
  void anOutageIsToldFromARefusalAndFromAMissingObject(int status, String code, String kind)
      throws IOException {
    try (ScriptedS3 s3 = new ScriptedS3(exchange -> ScriptedS3.refuse(exchange, status, code))) {
      assertThatThrownBy(() -> s3.bucket().open("a"))
          .hasMessageContaining("s3://weft/a")
          .satisfies(e -> assertThat(e.getClass().getSimpleName()).isEqualTo(kind));
    }
  }

  @Test
  void noConnectionIsAnOutage() throws IOException {
    Bucket bucket;
    try (ScriptedS3 s3 = new ScriptedS3(ScriptedS3::accept)) {
      bucket = s3.bucket();
    }

    assertThatThrownBy(() -> bucket.put("a", new byte[1])).isInstanceOf(OutageException.class);
    assertThatThrownBy(() -> bucket.list("")).isInstanceOf(OutageException.class);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aReplyThatIsCutOrStallsIsAnOutageAndNotAShortObject(boolean stalls) throws IOException {
    try (ScriptedS3 s3 =
            new ScriptedS3(
                exchange -> {
                  exchange.sendResponseHeaders(200, 100);
                  exchange.getResponseBody().write(new byte[40]);
                  exchange.getResponseBody().flush();
                  Thread.sleep(stalls ? Long.MAX_VALUE : 0);
                });
        InputStream in = s3.bucket(Duration.ofSeconds(2)).open("a")) {
      assertThat(in.readNBytes(40)).hasSize(40);
      assertThatThrownBy(in::read).isInstanceOf(OutageException.class);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aServerThatStopsTakingAnUploadIsAnOutage(boolean tls) throws Exception {
    ScriptedS3.Script deaf = _ -> Thread.sleep(Long.MAX_VALUE);
    try (ScriptedS3 s3 =
        tls ? ScriptedS3.overTls(privateAuthority(), deaf) : new ScriptedS3(deaf)) {
      s3.settings.put("weft.ca-file", dir.resolve("ca.pem").toString());

      assertThatThrownBy(() -> s3.bucket(IMPATIENT).put("a", file(16 << 20), _ -> {}))
          .isInstanceOf(OutageException.class)
          .hasMessageContaining("no progress");
    }
  }

  @Test
  void completingAnUploadMayTakeLongerThanAnyOtherRequest() throws IOException {
    List<String> completions = new CopyOnWriteArrayList<>();
    Duration silence = Duration.ofSeconds(3);
    try (ScriptedS3 s3 =
        new ScriptedS3(
            exchange -> {
              if (ScriptedS3.isCompletion(exchange)) {
                completions.add(exchange.getRequestURI().getPath());
                Thread.sleep(silence.multipliedBy(3).plusSeconds(1));
              }
              ScriptedS3.accept(exchange);
            })) {
      s3.bucket(silence).put("a", file(17 << 20), _ -> {});
    }

    assertThat(completions).containsExactly("/weft/a");
  }

  @Test
  void aCompletionThatFailsInsideA200IsAnOutageAndItsPartsAreDropped() throws IOException {
    List<String> methods = new CopyOnWriteArrayList<>();
    try (ScriptedS3 s3 =
        new ScriptedS3(
            exchange -> {
              methods.add(exchange.getRequestMethod());
              if (ScriptedS3.isCompletion(exchange)) {
                ScriptedS3.refuse(exchange, 200, "InternalError");
              } else {
                ScriptedS3.accept(exchange);
              }
            })) {
      assertThatThrownBy(() -> s3.bucket().put("a", file(17 << 20), _ -> {}))
          .isInstanceOf(OutageException.class);
    }

    assertThat(methods).endsWith("DELETE");
  }

  @Test
  void everyWriteCarriesTheChecksumThatObjectLockDemands() throws IOException {
    List<String> sums = new CopyOnWriteArrayList<>();
    try (ScriptedS3 s3 =
        new ScriptedS3(
            exchange -> {
              if (exchange.getRequestMethod().equals("PUT")) {
                sums.add(exchange.getRequestHeaders().getFirst("Content-MD5"));
              }
              ScriptedS3.accept(exchange);
            })) {
      s3.bucket().put("bytes", new byte[3]);
      s3.bucket().put("empty", file(0), _ -> {});
      s3.bucket().put("parts", file((16 << 20) + 5), _ -> {});
    }

    assertThat(sums).containsExactly(md5(3), md5(0), md5(16 << 20), md5(5));
  }

  @Test
  void aSessionTokenIsSentAndSignedAndABlankOneIsNone() throws IOException {
    List<String> seen = new CopyOnWriteArrayList<>();
    try (ScriptedS3 s3 =
        new ScriptedS3(
            exchange -> {
              seen.add(
                  exchange.getRequestHeaders().getFirst("X-Amz-Security-Token")
                      + " "
                      + exchange.getRequestHeaders().getFirst("Authorization").contains("-token"));
              ScriptedS3.accept(exchange);
            })) {
      for (String token : List.of("for-an-hour\n", " ")) {
        s3.settings.put("weft.s3.session-token", token);
        s3.bucket().put("a", new byte[1]);
      }
    }

    assertThat(seen).containsExactly("for-an-hour true", "null false");
  }

  @Test
  void aPrivateAuthorityIsTrustedOnceItIsNamed() throws Exception {
    try (ScriptedS3 s3 =
        ScriptedS3.overTls(privateAuthority(), exchange -> ScriptedS3.reply(exchange, 200, "hi"))) {
      assertThatThrownBy(() -> s3.bucket().open("a"))
          .isExactlyInstanceOf(IOException.class)
          .hasMessageContaining("WEFT_CA_FILE");

      s3.settings.put("weft.ca-file", dir.resolve("ca.pem").toString());
      assertThat(s3.bucket().open("a")).hasContent("hi");

      s3.settings.put("weft.ca-file", file(10).toString());
      assertThatThrownBy(s3::bucket).hasMessageContaining("it has no certificate");
    }
  }

  @Test
  void aServerThatIgnoresTheRangeIsNotTakenAtItsWord() throws IOException {
    try (ScriptedS3 s3 = new ScriptedS3(exchange -> ScriptedS3.reply(exchange, 200, "whole"))) {
      assertThatThrownBy(() -> s3.bucket().open("a", 2)).hasMessageContaining("cannot resume");
    }
  }

  @Test
  void eightUploadsAtOnceNeedLessHeapThanTwoParts() throws IOException {
    List<String> completed = new CopyOnWriteArrayList<>();
    try (ScriptedS3 s3 =
        new ScriptedS3(
            exchange -> {
              if (ScriptedS3.isCompletion(exchange)) {
                completed.add(exchange.getRequestURI().getPath());
              }
              ScriptedS3.accept(exchange);
            })) {
      Command.of(
              JDK.resolve("java"),
              "-Xmx30m",
              "-XX:+UseSerialGC",
              "-cp",
              System.getProperty("java.class.path"),
              EightUploads.class.getName(),
              s3.settings.get("weft.s3.endpoint"),
              file(17 << 20))
          .succeed();
    }

    assertThat(completed).hasSize(8);
  }

  static final class EightUploads {
    public static void main(String[] args) throws IOException {
      Bucket bucket =
          new Bucket(
              "s3://weft",
              name ->
                  Optional.of(name.endsWith("endpoint") ? args[0] : "any")
                      .filter(_ -> name.startsWith("weft.s3.")));
      Parallel.forEach(
          IntStream.range(0, 8).boxed().toList(),
          8,
          number -> bucket.put("object" + number, Path.of(args[1]), _ -> {}));
    }
  }

  private Path file(int zeros) throws IOException {
    return Files.write(dir.resolve("zeros" + zeros), new byte[zeros]);
  }

  private static String md5(int zeros) {
    String hex = Command.of("md5sum").reading(new byte[zeros]).succeed().out().substring(0, 32);
    return Base64.getEncoder().encodeToString(HexFormat.of().parseHex(hex));
  }

  /** Leaves its certificate in {@code ca.pem}, saved as on Windows. */
  private SSLContext privateAuthority() throws Exception {
    char[] password = "password".toCharArray();
    Command.of(
            JDK.resolve("keytool"),
            "-genkeypair",
            "-keyalg",
            "EC",
            "-alias",
            "s3",
            "-dname",
            "CN=s3",
            "-ext",
            "san=ip:127.0.0.1",
            "-keystore",
            "keys.p12",
            "-storepass",
            "password")
        .in(dir)
        .succeed();
    KeyStore keys = KeyStore.getInstance(dir.resolve("keys.p12").toFile(), password);
    Files.writeString(
        dir.resolve("ca.pem"),
        "\uFEFF-----BEGIN CERTIFICATE-----\r\n"
            + Base64.getMimeEncoder().encodeToString(keys.getCertificate("s3").getEncoded())
            + "\r\n-----END CERTIFICATE-----\r\n");
    KeyManagerFactory managers =
        KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    managers.init(keys, password);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(managers.getKeyManagers(), null, null);
    return context;
  }
}
