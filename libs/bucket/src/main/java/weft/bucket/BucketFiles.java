package weft.bucket;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import weft.files.StoreFiles;

/** A bucket's files, for a program that loads this library only when it needs it. */
public record BucketFiles(Bucket bucket) implements StoreFiles {
  public BucketFiles(String address, Function<String, Optional<String>> settings) {
    this(new Bucket(address, settings));
  }

  @Override
  public String addressOf(String name) {
    return bucket.addressOf(name);
  }

  @Override
  public Set<String> names() throws IOException {
    return Set.copyOf(bucket.list(""));
  }

  @Override
  public long size(String name) throws IOException {
    return bucket.size(name);
  }

  @Override
  public InputStream open(String name, long offset) throws IOException {
    return bucket.open(name, offset);
  }

  @Override
  public byte[] read(String name, long offset, int length) throws IOException {
    return bucket.read(name, offset, length);
  }
}
