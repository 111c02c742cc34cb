package weft.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.StoreFiles;
import weft.protocol.Problem;

/** Opens the remote stores that a user names as sources: directories, and buckets. */
public record RemoteStores(Path directory, Map<String, String> environment, Path bucketLibraries) {
  private static final Pattern IMAGE =
      Pattern.compile("([0-9]{4}-[0-9]{2}-[0-9]{2}-[0-9a-f]{8}-[0-9P]{1,4})\\.iso");
  private static final Pattern NEEDED_JAR =
      Pattern.compile(".*(awssdk|weft-bucket|reactive-streams|eventstream|slf4j-api).*\\.jar");

  public boolean isStore(String name) {
    return isBucket(name) || Files.isDirectory(directory.resolve(name));
  }

  static boolean isBucket(String name) {
    return name.regionMatches(true, 0, "s3:", 0, 3);
  }

  public StoreFiles open(String name) throws IOException {
    return isBucket(name)
        ? bucket(name)
        : new Directory(directory.resolve(name).toAbsolutePath().normalize());
  }

  /** The newest day's come first. */
  public static List<String> volumesIn(StoreFiles store) throws IOException {
    return store.names().stream()
        .map(IMAGE::matcher)
        .filter(Matcher::matches)
        .map(name -> name.group(1))
        .sorted(Comparator.reverseOrder())
        .toList();
  }

  /** Null for a directory that merely has images. */
  static @Nullable String identityOf(StoreFiles store) throws IOException {
    Matcher mark =
        Pattern.compile("store ([-0-9a-f]{36})")
            .matcher(
                store.names().contains("weft-store")
                    ? new String(store.read("weft-store", 0, 200), UTF_8)
                    : "");
    return mark.find() ? mark.group(1) : null;
  }

  /**
   * The S3 library is as large as all the rest, and every command would start the slower for it.
   */
  private StoreFiles bucket(String address) throws IOException {
    if (!Files.isDirectory(bucketLibraries)) {
      throw Problem.Kind.INVALID.because(
          "this package of Weft cannot read a bucket",
          "use the server's package, or copy the bucket's files to a directory");
    }
    List<URL> jars = new ArrayList<>();
    try (DirectoryStream<Path> files =
        Files.newDirectoryStream(
            bucketLibraries, file -> NEEDED_JAR.matcher(file.getFileName().toString()).matches())) {
      for (Path file : files) {
        jars.add(file.toUri().toURL());
      }
    }
    Function<String, Optional<String>> settings =
        name ->
            Optional.ofNullable(
                environment.get(name.toUpperCase(Locale.ROOT).replaceAll("[.-]", "_")));
    System.setProperty("slf4j.internal.verbosity", "ERROR");
    try {
      return new URLClassLoader(jars.toArray(URL[]::new), RemoteStores.class.getClassLoader())
          .loadClass("weft.bucket.BucketFiles")
          .asSubclass(StoreFiles.class)
          .getConstructor(String.class, Function.class)
          .newInstance(address, settings);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof IllegalArgumentException refusal) {
        throw Problem.Kind.INVALID.because(String.valueOf(refusal.getMessage()));
      }
      throw new IOException("the library for buckets cannot be loaded from " + bucketLibraries, e);
    }
  }

  private record Directory(Path folder) implements StoreFiles {
    @Override
    public String addressOf(String name) {
      return folder.resolve(name).toString();
    }

    @Override
    public Set<String> names() throws IOException {
      try (Stream<Path> files = Files.list(folder)) {
        return files.map(file -> file.getFileName().toString()).collect(Collectors.toSet());
      }
    }

    @Override
    public long size(String name) throws IOException {
      return Files.size(folder.resolve(name));
    }

    @Override
    public InputStream open(String name, long offset) throws IOException {
      return Channels.newInputStream(FileChannel.open(folder.resolve(name)).position(offset));
    }
  }
}
