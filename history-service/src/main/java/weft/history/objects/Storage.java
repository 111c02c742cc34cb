package weft.history.objects;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** Where objects are kept. Several processes may use one. */
sealed interface Storage permits DirectoryStorage, BucketStorage {
  /** Durable when it returns. It takes the files away. */
  void put(Map<String, Path> filesBySha256) throws IOException;

  /**
   * A file with the object's bytes, which may be made in {@code scratch}. It does not exist if the
   * object does not.
   */
  Path file(String sha256, Path scratch) throws IOException;

  /**
   * For objects that are read often and in part. Throws {@link NoSuchFileException} if there is
   * none.
   */
  FileChannel open(String sha256, ObjectCache cache) throws IOException;

  /** Makes {@link #file} quick for these small objects. */
  void readAhead(List<String> digests, Path scratch) throws IOException;

  /** Passes on the name of each file among the objects. */
  void list(Consumer<String> taker) throws IOException;

  void delete(String sha256) throws IOException;

  /** The text that says whose objects these are, and in which format. */
  Optional<String> mark() throws IOException;

  void mark(String text) throws IOException;
}
