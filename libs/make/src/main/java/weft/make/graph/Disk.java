package weft.make.graph;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import weft.files.FileNames;
import weft.make.makefile.MakeException;
import weft.make.makefile.Makefile;
import weft.make.makefile.Prerequisite;

/** The files of a build. Only {@link #path} and {@link #time} may be called from jobs' threads. */
public final class Disk {
  /** The time of a file that does not exist. */
  public static final long MISSING = Long.MIN_VALUE;

  private static final int MANY_RULES = 1000;

  private final Path directory;

  /** Inference asks for many names that do not exist, and one listing answers for them all. */
  private final Map<String, Optional<Set<String>>> listings = new HashMap<>();

  private boolean listing = true;
  private @Nullable Lookahead lookahead;

  public Disk(Path directory) {
    this.directory = directory;
  }

  public Path path(String name) {
    return FileNames.resolve(directory, name);
  }

  /** When a file was last changed, in nanoseconds. */
  public long time(String name) throws IOException {
    Long known = lookahead == null ? null : lookahead.time(name);
    return known == null ? timeNow(name) : known;
  }

  long timeNow(String name) throws IOException {
    try {
      return Files.readAttributes(path(name), BasicFileAttributes.class)
          .lastModifiedTime()
          .to(NANOSECONDS);
    } catch (AccessDeniedException e) {
      throw new MakeException(
          "cannot look at " + name + ": permission denied", "make its directories searchable");
    } catch (FileSystemException e) {
      return MISSING;
    }
  }

  /** In a large makefile, has a spare core read the times that the first goal will ask for. */
  public void lookAhead(Makefile complete, Prerequisite goal) {
    if (complete.rules().size() >= MANY_RULES && Runtime.getRuntime().availableProcessors() > 1) {
      lookahead = new Lookahead(complete, this, goal);
      Thread.ofPlatform().daemon().name("lookahead").start(lookahead);
    }
  }

  /** Before any command runs, and at the end. */
  public void stopLookingAhead() {
    if (lookahead != null) {
      lookahead.stop();
    }
  }

  /** A command may make any file, so from the first one on, no listing is trusted. */
  public void expectChanges() {
    stopLookingAhead();
    listing = false;
    listings.clear();
  }

  boolean exists(String name) {
    int slash = name.lastIndexOf('/');
    return mayExist(name.substring(0, slash + 1), name.substring(slash + 1))
        && Files.exists(path(name));
  }

  /** {@code folder} is empty, or ends in a slash. */
  private boolean mayExist(String folder, String base) {
    if (!listing || base.isEmpty() || base.equals(".") || base.equals("..")) {
      return true;
    }
    Optional<Set<String>> names = listingOf(folder);
    return names.isEmpty() || names.get().contains(base);
  }

  boolean trustsListings() {
    return listing;
  }

  /** Empty if it cannot be read. */
  Optional<Set<String>> listingOf(String folder) {
    Optional<Set<String>> names = listings.get(folder);
    if (names == null) {
      try {
        names = Optional.of(new HashSet<>(list(folder)));
      } catch (IOException e) {
        // A directory can be searchable without being readable.
        names = Optional.empty();
      }
      listings.put(folder, names);
    }
    return names;
  }

  List<String> list(String folder) throws IOException {
    List<String> names = new ArrayList<>();
    if (Files.isDirectory(path(folder))) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(path(folder))) {
        for (Path entry : entries) {
          names.add(FileNames.nameOf(entry));
        }
      }
    }
    return names;
  }
}
