package weft.files;

import java.io.IOException;
import java.io.InputStream;
import java.util.Set;

/** The files of a remote store, to read. */
public interface StoreFiles {
  String addressOf(String name);

  Set<String> names() throws IOException;

  long size(String name) throws IOException;

  /** Reads from the store itself, and from no cache of this machine. */
  InputStream open(String name, long offset) throws IOException;

  /** Fewer bytes at the file's end. */
  default byte[] read(String name, long offset, int length) throws IOException {
    try (InputStream in = open(name, offset)) {
      return in.readNBytes(length);
    }
  }
}
