package weft.protocol;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Collects files in a folder, and sends them as a bundle whenever they are many. */
public final class FileBatches implements Closeable {
  private final Path folder;
  private final long mostBytes;
  private final Route route;
  private final List<Path> files = new ArrayList<>();
  private long bytes;

  /** Takes one bundle. */
  public interface Route {
    void send(Payload bundle) throws IOException;
  }

  public FileBatches(Path folder, long mostBytes, Route route) {
    this.folder = folder;
    this.mostBytes = mostBytes;
    this.route = route;
  }

  /** It takes the file away. */
  public void add(String name, Path file) throws IOException {
    bytes += Files.size(file);
    files.add(Files.move(file, folder.resolve(name)));
    if (bytes > mostBytes || files.size() == Limits.PAGE) {
      flush();
    }
  }

  public void flush() throws IOException {
    if (!files.isEmpty()) {
      route.send(
          Payload.writtenBy(
              out -> {
                BundleWriter bundle = new BundleWriter(out);
                for (Path file : files) {
                  bundle.add(file.getFileName().toString(), file);
                }
                bundle.finish();
              }));
      close();
    }
  }

  /** Deletes what was not sent. */
  @Override
  public void close() throws IOException {
    for (Path file : files) {
      Files.deleteIfExists(file);
    }
    files.clear();
    bytes = 0;
  }
}
