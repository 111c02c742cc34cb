package weft.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.URI;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.SocketFactory;
import javax.net.ssl.SSLSocketFactory;

/** Locks and checks in through the gateway. A bare socket leaves the CPU to the server. */
final class WeftClient implements Checkins.Client {
  private static final Pattern ENTRY =
      Pattern.compile("\"path\":\"([^\"]+)\",(\"history\":\\d+,\"sid\":\"[0-9.]+\")");
  private static final String LENGTH = "content-length: ";
  private static final int BLOCK = 512;

  private final URI project;
  private final String token;
  private final Socket socket;
  private final InputStream in;
  private final UUID workspace = UUID.randomUUID();
  private final Map<String, String> bases = new HashMap<>();

  WeftClient(URI project, String token, List<String> paths) throws IOException {
    this.token = token;
    this.project = project;
    socket =
        (project.getScheme().equals("https")
                ? SSLSocketFactory.getDefault()
                : SocketFactory.getDefault())
            .createSocket(project.getHost(), project.getPort());
    socket.setTcpNoDelay(true);
    in = new BufferedInputStream(socket.getInputStream());
    String lookup = "{\"paths\":[\"" + String.join("\",\"", paths) + "\"]}";
    post("/tree/lookup", "application/json", lookup.getBytes(UTF_8));
  }

  @Override
  public void commit(String path, byte[] content) throws IOException {
    String lock =
        "{\"workspace\":{\"id\":\"%s\",\"label\":\"bench\"},\"paths\":[\"%s\"]}"
            .formatted(workspace, path);
    post("/locks", "application/json", lock.getBytes(UTF_8));
    String sha256 = sha256(content);
    String manifest =
        """
        {"id":"%s","workspace":{"id":"%s","label":"bench"},"comment":"Change %s",
         "files":[{"path":"%s","mode":"FILE","sha256":"%s","base":{%s}}]}"""
            .formatted(UUID.randomUUID(), workspace, path, path, sha256, bases.get(path));
    ByteArrayOutputStream tar = new ByteArrayOutputStream();
    add(tar, "checkin.json", manifest.getBytes(UTF_8));
    add(tar, sha256, content);
    tar.writeBytes(new byte[2 * BLOCK]);
    post("/checkins", "application/x-tar", tar.toByteArray());
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }

  /** Notes the revisions that the answer names. */
  private void post(String route, String type, byte[] body) throws IOException {
    ByteArrayOutputStream request = new ByteArrayOutputStream();
    request.writeBytes(
        String.join(
                "\r\n",
                "POST " + project.getPath() + route + " HTTP/1.1",
                "Host: " + project.getAuthority(),
                "Authorization: Bearer " + token,
                "Content-Type: " + type,
                LENGTH + body.length,
                "\r\n")
            .getBytes(UTF_8));
    request.writeBytes(body);
    request.writeTo(socket.getOutputStream());

    String status = line();
    int length = -1;
    for (String header = line(); !header.isEmpty(); header = line()) {
      if (header.toLowerCase(Locale.ROOT).startsWith(LENGTH)) {
        length = Integer.parseInt(header.substring(LENGTH.length()));
      }
    }
    String answer = length < 0 ? chunks() : new String(in.readNBytes(length), UTF_8);
    if (status.startsWith("HTTP/1.1 429")) {
      LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      post(route, type, body);
      return;
    }
    if (!status.startsWith("HTTP/1.1 200")) {
      throw new IOException(status + ": " + answer);
    }
    for (Matcher entry = ENTRY.matcher(answer); entry.find(); ) {
      bases.put(entry.group(1), entry.group(2));
    }
  }

  private String chunks() throws IOException {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    for (int size = -1; size != 0; line()) {
      size = Integer.parseInt(line(), 16);
      body.writeBytes(in.readNBytes(size));
    }
    return body.toString(UTF_8);
  }

  private String line() throws IOException {
    StringBuilder line = new StringBuilder();
    for (int next = in.read(); next != '\n'; next = in.read()) {
      if (next < 0) {
        throw new EOFException("the gateway hung up");
      }
      line.append((char) next);
    }
    return line.toString().strip();
  }

  private static void add(ByteArrayOutputStream tar, String name, byte[] content) {
    byte[] header = new byte[BLOCK];
    put(header, 0, name);
    put(header, 100, "0000644");
    put(header, 124, Integer.toOctalString(content.length) + " ");
    put(header, 148, "        0");
    int sum = 0;
    for (byte each : header) {
      sum += each;
    }
    put(header, 148, "%06o\0".formatted(sum));
    tar.writeBytes(header);
    tar.writeBytes(content);
    tar.writeBytes(new byte[Math.floorMod(-content.length, BLOCK)]);
  }

  private static void put(byte[] header, int offset, String text) {
    System.arraycopy(text.getBytes(UTF_8), 0, header, offset, text.length());
  }

  private static String sha256(byte[] content) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every JDK has SHA-256", e);
    }
  }
}
