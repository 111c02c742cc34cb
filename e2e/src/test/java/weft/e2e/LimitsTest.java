package weft.e2e;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.zip.ZipEncodingHelper;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Caller;
import weft.e2e.harness.Stack;
import weft.files.Parallel;
import weft.protocol.BundleWriter;
import weft.protocol.accounts.Role;

/** Each stated limit of the API, against services with 512 MB of heap. */
class LimitsTest {
  private static final String P = "/api/v1/projects/limited";

  /** Past this much, a body that was not refused counts as accepted. */
  private static final long ENDLESS = 1L << 30;

  private static ApiProject project;

  @BeforeAll
  static void create() throws IOException {
    project = new ApiProject(Stack.shared().api(), "limited").create(Map.of("a", "1\n"));
  }

  /** A body is its {@code start}, and then {@code again} for ever. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Case(String name, String route, String type, byte[] start, byte[] again, String refusal) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Case> endless() {
    String tar = BundleWriter.MEDIA_TYPE;
    String json = "application/json";
    String into = "/api/v1/projects/endless/import";
    byte[] letters = bytes("x".repeat(512));
    return Stream.of(
        new Case(
            "white space",
            P + "/locks",
            json,
            bytes("{"),
            bytes(" ".repeat(512)),
            "413 .*over 64 MiB"),
        new Case("one string", P + "/locks", json, bytes("{\"takeOver\":\""), letters, "413 "),
        new Case(
            "a list of paths",
            P + "/tree/lookup",
            json,
            bytes("{\"paths\":["),
            bytes("\"a\",".repeat(128)),
            "413 "),
        new Case(
            "nesting", P + "/locks", json, bytes("{\"x\":"), bytes("[".repeat(512)), "4(13|00) "),
        new Case(
            "a manifest",
            P + "/checkins",
            tar,
            concat(header("checkin.json", 1L << 31, TarConstants.LF_NORMAL), bytes("{")),
            bytes(" ".repeat(512)),
            "413 .*over 64 MiB"),
        new Case(
            "a file over 64 GiB",
            into,
            tar,
            header("big", (64L << 30) + 1, TarConstants.LF_NORMAL),
            letters,
            "413 .*big is over 64 GiB"),
        new Case(
            "an s-file over 128 GiB",
            into,
            tar,
            header("SCCS/s.big", (128L << 30) + 1, TarConstants.LF_NORMAL),
            letters,
            "413 .*over 128 GiB"),
        new Case(
            "a long name",
            into,
            tar,
            header("././@LongLink", 1L << 31, TarConstants.LF_GNUTYPE_LONGNAME),
            letters,
            "413 .*header"),
        new Case(
            "an extended header",
            into,
            tar,
            concat(
                header("pax", 1L << 31, TarConstants.LF_PAX_EXTENDED_HEADER_LC),
                bytes("2000000000 path=")),
            letters,
            "413 .*header"),
        new Case(
            "a chain of headers",
            into,
            tar,
            new byte[0],
            header("pax", 0, TarConstants.LF_PAX_EXTENDED_HEADER_LC),
            "413 .*too many headers"),
        new Case(
            "a sign-in form",
            "/sign-in",
            "application/x-www-form-urlencoded",
            bytes("token="),
            letters,
            "413 "));
  }

  @ParameterizedTest
  @MethodSource("endless")
  void anEndlessBodyIsRefusedWhileItIsStillComing(Case body) throws Exception {
    AtomicLong sent = new AtomicLong();
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Stack.shared().port)) {
      socket.setSoTimeout(60_000);
      Thread.ofPlatform().daemon().start(() -> pour(body, socket, sent));
      assertThat(replyFrom(socket)).containsPattern("(?s)^HTTP/1.1 " + body.refusal);
      assertThat(sent.get()).isLessThan(ENDLESS);
    }
    assertThat(project.read("trunk", "a")).isEqualTo("1\n");
  }

  @Test
  void whatFollowsAWholeCheckinIsNotKeptThoughItIsTwiceTheHeap() throws IOException {
    byte[] checkin = project.checkin("trunk", "b", null, "2\n", "Padded", null);
    Case body = new Case("", P + "/checkins", BundleWriter.MEDIA_TYPE, checkin, new byte[512], "");
    AtomicLong sent = new AtomicLong();
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Stack.shared().port)) {
      Thread.ofPlatform().daemon().start(() -> pour(body, socket, sent));
      assertThat(replyFrom(socket)).startsWith("HTTP/1.1 200");
      Stack.eventually().until(() -> sent.get() >= ENDLESS);
    }
    assertThat(project.read("trunk", "b")).isEqualTo("2\n");
  }

  @Test
  void eachLimitOfANameATextOrACountIsRefusedByName() {
    Caller admin = Caller.admin();
    Map<String, HttpResponse<String>> replies =
        Map.of(
            "at most 250000 files",
                admin.send(
                    "POST", P + "/tree/lookup", Map.of("paths", Collections.nCopies(250_001, "a"))),
            "over 1024 bytes", admin.get(P + "/content?path=" + "a/".repeat(513)),
            "over 253 bytes", admin.get(P + "/content?path=" + "a".repeat(254)),
            "over 65536 bytes",
                admin.send(
                    "POST",
                    P + "/refs",
                    Map.of("name", "b", "kind", "TAG", "comment", "c".repeat(65_537))),
            "100 letters",
                admin.send("POST", P + "/refs", Map.of("name", "b".repeat(101), "kind", "TAG")),
            "64 letters", admin.get("/api/v1/projects/" + "p".repeat(65)),
            "32 ", admin.send("POST", "/api/v1/users", Map.of("name", "u".repeat(33))),
            "from 1 to 1000", admin.get(P + "/changesets?limit=1001"),
            "200 characters", admin.get(P + "/changelog/entries?q=" + "q".repeat(201)));

    assertThat(replies)
        .allSatisfy(
            (limit, reply) -> {
              assertThat(reply.statusCode()).isIn(400, 413);
              assertThat(reply.body()).contains(limit);
            });
  }

  @Test
  void aUserWhoHoldsManyRequestsOpenHoldsBackNobodyElse() throws IOException {
    Caller reader = Caller.create("holder", Role.READER, "limited");
    List<Socket> slow = new ArrayList<>();
    try {
      for (int n = 0; n < 170; n++) {
        slow.add(new Socket(InetAddress.getLoopbackAddress(), Stack.shared().port));
        slow.getLast()
            .getOutputStream()
            .write(
                concat(head(P + "/tree/lookup", "application/json", reader), bytes("1\r\n{\r\n")));
      }
      // They are admitted in no fixed order.
      List<Socket> refused =
          Stack.eventually().until(() -> answered(slow), sockets -> sockets.size() >= 170 - 64);
      assertThat(replyFrom(refused.getFirst())).startsWith("HTTP/1.1 429");

      assertThat(reader.get(P).body()).contains("holder has 64 requests under way");
      assertThat(project.write("trunk", "meanwhile", "1\n", "Not held back").changes()).hasSize(1);
    } finally {
      for (Socket socket : slow) {
        socket.close();
      }
    }
    Stack.eventually().until(() -> reader.get(P).statusCode() == 200);
  }

  @Test
  @Tag("slow")
  void aRequestThatTricklesIsEnded() throws Exception {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), Stack.shared().port)) {
      socket.getOutputStream().write(head(P + "/tree/lookup", "application/json", Caller.admin()));
      Stack.eventually()
          .pollInterval(Duration.ofSeconds(5))
          .until(
              () -> {
                socket.getOutputStream().write(bytes("1\r\n \r\n"));
                return socket.getInputStream().available() > 0;
              });
      assertThat(replyFrom(socket)).startsWith("HTTP/1.1 408");
    }
  }

  @Test
  void severalOfTheLargestLookupsAtOnceAreAnsweredOrAskedToWait() throws IOException {
    Caller reader = Caller.create("asker", Role.READER, "limited");
    Map<String, List<String>> lookup =
        Map.of("paths", IntStream.range(0, 234_000).mapToObj(n -> "x".repeat(230) + n).toList());
    List<Optional<ProcessHandle>> parts =
        Stack.shared().parts().stream().map(Stack.shared()::process).toList();
    List<Integer> statuses = new CopyOnWriteArrayList<>();

    Parallel.forEach(
        List.of(1, 2, 3),
        3,
        _ -> statuses.add(reader.send("POST", P + "/tree/lookup", lookup).statusCode()));

    assertThat(statuses).contains(200).isSubsetOf(200, 429);
    assertThat(Stack.shared().parts()).map(Stack.shared()::process).isEqualTo(parts);
  }

  private static List<Socket> answered(List<Socket> sockets) throws IOException {
    List<Socket> answered = new ArrayList<>();
    for (Socket socket : sockets) {
      if (socket.getInputStream().available() > 0) {
        answered.add(socket);
      }
    }
    return answered;
  }

  private static void pour(Case body, Socket socket, AtomicLong sent) {
    byte[] block = concat(Collections.nCopies(128, body.again).toArray(byte[][]::new));
    try {
      OutputStream out = socket.getOutputStream();
      out.write(head(body.route, body.type, Caller.admin()));
      for (byte[] chunk = concat(body.start, block);
          sent.addAndGet(chunk.length) < ENDLESS;
          chunk = block) {
        out.write(concat(bytes(Integer.toHexString(chunk.length) + "\r\n"), chunk, bytes("\r\n")));
      }
    } catch (IOException _) {
      // The reply has come.
    }
  }

  private static String replyFrom(Socket socket) throws IOException {
    BufferedReader in =
        new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1));
    String head = in.lines().takeWhile(line -> !line.isEmpty()).collect(Collectors.joining("\n"));
    Matcher length = Pattern.compile("(?i)content-length: (\\d+)").matcher(head);
    StringBuilder reply = new StringBuilder(head);
    for (int left = length.find() ? Integer.parseInt(length.group(1)) : 0; left > 0; left--) {
      reply.append((char) in.read());
    }
    return reply.toString();
  }

  private static byte[] head(String route, String type, Caller caller) {
    return bytes(
        "POST "
            + route
            + " HTTP/1.1\r\nHost: 127.0.0.1\r\nAuthorization: Bearer "
            + caller.token()
            + "\r\nContent-Type: "
            + type
            + "\r\nTransfer-Encoding: chunked\r\n\r\n");
  }

  private static byte[] header(String name, long size, byte type) {
    TarArchiveEntry entry = new TarArchiveEntry(name, type, true);
    entry.setSize(size);
    byte[] header = new byte[512];
    try {
      // Only the binary form of a size reaches past 8 GiB.
      entry.writeEntryHeader(header, ZipEncodingHelper.getZipEncoding(UTF_8), true);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return header;
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }

  private static byte[] concat(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Stream.of(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }
}
