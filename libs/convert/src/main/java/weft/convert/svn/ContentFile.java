package weft.convert.svn;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import weft.convert.Content;
import weft.files.Durable;
import weft.files.FileRange;
import weft.files.Sha256;
import weft.scratch.Scratch;
import weft.scratch.ScratchMap;

/** Every content of a dump, each once, in one temporary file. A content's locator is its offset. */
final class ContentFile implements Closeable {
  static final Content EMPTY = new Content(Sha256.of(new byte[0]), 0, "0");

  private final FileChannel file;
  private final ScratchMap<Content> bySha256;
  private long end;

  ContentFile(Path folder, Scratch scratch) throws IOException {
    file =
        FileChannel.open(
            Files.createTempFile(folder, "contents", ""),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    bySha256 = scratch.map(Content.class);
  }

  Content add(Durable.Content bytes) throws IOException {
    MessageDigest digest = Sha256.newDigest();
    bytes.writeTo(new DigestOutputStream(Channels.newOutputStream(file.position(end)), digest));
    Content content = new Content(Sha256.hex(digest), file.position() - end, Long.toString(end));
    if (!bySha256.add(content.sha256(), content)) {
      return requireNonNull(bySha256.get(content.sha256()));
    }
    end += content.size();
    return content;
  }

  InputStream open(Content content) {
    return open(content, 0, content.size());
  }

  InputStream open(Content content, long offset, long length) {
    return new FileRange(file, Long.parseLong(content.locator()) + offset, length);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
