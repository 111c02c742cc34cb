package weft.convert.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.input.BoundedInputStream;
import weft.convert.Program;
import weft.files.SavedText;
import weft.protocol.Problem;

/** Reads a repository's objects. */
final class GitObjects implements Closeable {
  private static final Pattern SIGNATURE = Pattern.compile("(.*>) *(-?[0-9]{1,11})?.*");
  private static final int LARGEST_COMMIT = 16 << 20;

  private final Program batch;

  /** {@code committer} is empty for a tag. */
  record Signed(String author, String committer, Instant time, String message) {}

  /** Reads exactly the object's bytes. */
  interface Reader<T> {
    T read(InputStream bytes, long size) throws IOException;
  }

  GitObjects(Git git) {
    batch = git.start("cat-file", "--batch");
  }

  /** The commit that a commit or a tag stands for. */
  Optional<String> commitOf(String id) throws IOException {
    String[] header = request(id + "^{commit}");
    if (header.length < 3) {
      return Optional.empty();
    }
    batch.output().skipNBytes(Long.parseLong(header[2]) + 1);
    return Optional.of(header[0]);
  }

  <T> T read(String id, Reader<T> reader) throws IOException {
    String[] header = request(id);
    if (header.length < 3) {
      throw Problem.Kind.INVALID.because(
          "the git repository lacks the object " + id,
          "nothing was imported; check it with `git fsck`, and import a whole clone, made without --filter");
    }
    long size = Long.parseLong(header[2]);
    T result =
        reader.read(
            BoundedInputStream.builder()
                .setInputStream(batch.output())
                .setMaxCount(size)
                .setPropagateClose(false)
                .get(),
            size);
    if (batch.output().read() != '\n') {
      throw batch.failure();
    }
    return result;
  }

  /** A commit, or an annotated tag. */
  Signed signed(String id) throws IOException {
    String bytes =
        read(
            id,
            (in, _) -> {
              String start = new String(in.readNBytes(LARGEST_COMMIT), ISO_8859_1);
              in.transferTo(OutputStream.nullOutputStream());
              return start;
            });
    int split = bytes.contains("\n\n") ? bytes.indexOf("\n\n") : bytes.length();
    Map<String, String> headers = new HashMap<>();
    for (String line : bytes.substring(0, split).split("\n", -1)) {
      String[] words = line.split(" ", 2);
      headers.putIfAbsent(words[0], words.length > 1 ? words[1] : "");
    }
    String encoding = headers.getOrDefault("encoding", "");
    Matcher author =
        SIGNATURE.matcher(headers.getOrDefault("author", headers.getOrDefault("tagger", "")));
    Matcher committer = SIGNATURE.matcher(headers.getOrDefault("committer", ""));
    return new Signed(
        author.matches() ? text(author.group(1), encoding) : "",
        committer.matches() ? text(committer.group(1), encoding) : "",
        Instant.ofEpochSecond(
            author.matches() && author.group(2) != null ? Long.parseLong(author.group(2)) : 0),
        text(bytes.substring(Math.min(bytes.length(), split + 2)), encoding));
  }

  private static String text(String bytes, String encoding) {
    Charset named = encoding.isEmpty() ? null : Charset.forName(encoding, null);
    return named == null
        ? SavedText.ofStored(bytes.getBytes(ISO_8859_1))
        : new String(bytes.getBytes(ISO_8859_1), named);
  }

  private String[] request(String name) throws IOException {
    batch.input().write((name + "\n").getBytes(UTF_8));
    batch.input().flush();
    byte[] header = batch.readUntil('\n');
    if (header == null) {
      throw batch.failure();
    }
    return new String(header, UTF_8).split(" ", -1);
  }

  @Override
  public void close() {
    batch.close();
  }
}
