package weft.sccs.local;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.files.Durable;
import weft.sccs.format.SccsException;

/**
 * The z-file, which keeps two commands from changing one history at once.
 *
 * <p>Ours holds a process id and a host, as text. CSSC writes the id alone, and other tools write
 * it as four bytes, which the host may follow.
 */
final class ZFile {
  private static final Duration PATIENCE = Duration.ofSeconds(3);
  private static final Duration PAUSE = Duration.ofMillis(25);
  private static final int MAX_BYTES = 512;
  private static final Pattern TEXT = Pattern.compile("(\\d{1,10})(?: ([!-~]+))?\\s*");
  private static final Pattern SHARED =
      Pattern.compile("nfs.*|cifs|smb.*|fuse.*|9p|afs|ceph|lustre|gfs2|ocfs2|gpfs|virtiofs");

  /** The host is empty if the z-file names none. */
  private record Holder(long pid, String host) {}

  private ZFile() {}

  /** Waits a little for a live holder, and clears the lock of a dead one on this host. */
  static void take(HistoryFile file, Caller caller) throws IOException {
    Path lock = file.sibling('z');
    String ours = ProcessHandle.current().pid() + " " + host() + "\n";
    for (long tries = PATIENCE.dividedBy(PAUSE); !create(lock, ours, caller); tries--) {
      Optional<Holder> holder = holder(lock);
      if (tries <= 0) {
        throw new SccsException(
            "lk1", "it is locked by " + describe(lock, holder) + ", in " + file.siblingName('z'));
      }
      if (holder.isEmpty() || !isDead(holder.get(), lock) || !clear(lock, holder.get())) {
        pause();
      }
    }
  }

  /** A link makes the file appear with its content, so that no kill leaves a nameless lock. */
  private static boolean create(Path lock, String content, Caller caller) throws IOException {
    Path draft = Durable.createDraftIn(requireNonNull(lock.getParent()));
    try {
      Files.writeString(draft, content, ISO_8859_1);
      Files.setPosixFilePermissions(
          draft, PosixFilePermissions.fromString(Modes.of(false, false, caller)));
      try {
        Files.createLink(lock, draft);
      } catch (FileAlreadyExistsException e) {
        throw e;
      } catch (FileSystemException _) {
        // Some file systems have no links.
        Files.writeString(lock, content, ISO_8859_1, StandardOpenOption.CREATE_NEW);
      }
      return true;
    } catch (FileAlreadyExistsException _) {
      return false;
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static Optional<Holder> holder(Path lock) {
    if (!Files.isRegularFile(lock)) {
      return Optional.empty();
    }
    byte[] bytes;
    try (InputStream in = Files.newInputStream(lock)) {
      bytes = in.readNBytes(MAX_BYTES);
    } catch (IOException _) {
      return Optional.empty();
    }
    String content = new String(bytes, ISO_8859_1);
    Matcher text = TEXT.matcher(content);
    if (text.matches()) {
      return Optional.of(
          new Holder(Long.parseLong(text.group(1)), Objects.requireNonNullElse(text.group(2), "")));
    }
    // A process id is small, so one of its four bytes is zero; a user's own z.c has none.
    if (!content.matches("(?s)(?:...\0|\0...)[!-~]*[\0\n]*")) {
      return Optional.empty();
    }
    ByteOrder order = bytes[3] == 0 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    return Optional.of(
        new Holder(ByteBuffer.wrap(bytes).order(order).getInt(), content.substring(4).trim()));
  }

  private static boolean isDead(Holder holder, Path lock) throws IOException {
    boolean here =
        holder.host().isEmpty()
            ? !SHARED.matcher(Files.getFileStore(requireNonNull(lock.getParent())).type()).matches()
            : holder.host().equals(host());
    return here && holder.pid() > 0 && ProcessHandle.of(holder.pid()).isEmpty();
  }

  /** One command at a time may clear, or a slow one would remove the lock that a quick one took. */
  private static boolean clear(Path lock, Holder dead) throws IOException {
    Path turn = lock.resolveSibling(".weft-clearing-" + dead.pid());
    try {
      Files.createDirectory(turn);
    } catch (FileAlreadyExistsException _) {
      return false;
    }
    try {
      return holder(lock).equals(Optional.of(dead)) && Files.deleteIfExists(lock);
    } finally {
      Files.delete(turn);
    }
  }

  private static String describe(Path lock, Optional<Holder> holder) {
    String process =
        holder
            .map(
                known ->
                    "process "
                        + known.pid()
                        + (known.host().isEmpty() ? "" : " on " + known.host()))
            .orElse("an unknown process");
    try {
      return process + " of user " + Files.getOwner(lock, LinkOption.NOFOLLOW_LINKS).getName();
    } catch (IOException _) {
      return process;
    }
  }

  private static String host() throws IOException {
    return Files.readString(Path.of("/proc/sys/kernel/hostname"), ISO_8859_1).strip();
  }

  private static void pause() throws IOException {
    try {
      Thread.sleep(PAUSE);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted while waiting for a lock", e);
    }
  }
}
