package weft.age;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.exceptionfactory.jagged.FileKey;
import com.exceptionfactory.jagged.RecipientStanzaReader;
import com.exceptionfactory.jagged.framework.format.StandardPayloadKeyReader;
import com.exceptionfactory.jagged.x25519.X25519RecipientStanzaReaderFactory;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import weft.files.SavedText;

/** What a reader has to open archives with: private keys, or the keys of single archives. */
public final class Identities {
  public static final Identities NONE = new Identities(List.of(), List.of());

  private static final int MOST_FILE_BYTES = 1 << 20;
  private static final Pattern HEADER =
      Pattern.compile("age-encryption\\.org/v1\n[ -~\n]*?\n--- [A-Za-z0-9+/]{43}\n");

  private final List<RecipientStanzaReader> privateKeys;
  private final List<ArchiveKey> archiveKeys;

  private Identities(List<RecipientStanzaReader> privateKeys, List<ArchiveKey> archiveKeys) {
    this.privateKeys = privateKeys;
    this.archiveKeys = archiveKeys;
  }

  public static Identities of(List<ArchiveKey> archiveKeys) {
    return new Identities(List.of(), archiveKeys);
  }

  /** Reads files as {@code age-keygen} writes them. No message repeats a line of one. */
  public static Identities read(List<Path> files) throws IOException {
    List<RecipientStanzaReader> keys = new ArrayList<>();
    for (Path file : files) {
      List<String> lines;
      try (InputStream in = Files.newInputStream(file)) {
        lines =
            SavedText.decode(in.readNBytes(MOST_FILE_BYTES)).lines().map(String::strip).toList();
      }
      int before = keys.size();
      for (int number = 1; number <= lines.size(); number++) {
        String line = lines.get(number - 1);
        if (!line.isEmpty() && !line.startsWith("#")) {
          keys.add(privateKey(line, file + ", line " + number));
        }
      }
      if (keys.size() == before) {
        throw new IOException(file + " has no key; give the file that age-keygen wrote");
      }
    }
    return new Identities(keys, List.of());
  }

  private static RecipientStanzaReader privateKey(String line, String place) throws IOException {
    String key = line.toUpperCase(Locale.ROOT);
    try {
      return X25519RecipientStanzaReaderFactory.newRecipientStanzaReader(key);
    } catch (GeneralSecurityException | IllegalArgumentException _) {
      throw new IOException(
          place
              + (key.startsWith("AGE-SECRET-KEY-")
                  ? " has a private key that is mistyped or cut short; compare it with another copy"
                  : key.startsWith("AGE1")
                      ? " has a public key; give the file with the private one, which starts with AGE-SECRET-KEY-"
                      : key.contains("AGE-ENCRYPTION") || key.contains("AGE ENCRYPTED")
                          ? " is itself encrypted; give --identity <(age -d FILE)"
                          : " is no age private key; give the file that age-keygen wrote"));
    }
  }

  public boolean isEmpty() {
    return privateKeys.isEmpty() && archiveKeys.isEmpty();
  }

  /** The header that an age file starts with. Empty if that is damaged. */
  public static Optional<String> headerOf(InputStream file) throws IOException {
    Matcher header =
        HEADER.matcher(new String(file.readNBytes(ArchiveKey.MOST_HEADER_BYTES), ISO_8859_1));
    return header.lookingAt() ? Optional.of(header.group()) : Optional.empty();
  }

  /** Empty if none of the keys fits. */
  public Optional<ArchiveKey> open(String header) {
    return archiveKeys.stream()
        .filter(key -> key.header().equals(header))
        .findFirst()
        .or(() -> privateKeys.stream().flatMap(key -> open(header, key).stream()).findFirst());
  }

  private static Optional<ArchiveKey> open(String header, RecipientStanzaReader key) {
    AtomicReference<String> secret = new AtomicReference<>("");
    RecipientStanzaReader noting =
        stanzas -> {
          FileKey found = key.getFileKey(stanzas);
          secret.set(HexFormat.of().formatHex(found.getEncoded()));
          return found;
        };
    try {
      // This checks the header's own MAC. Any nonce will do after it.
      new StandardPayloadKeyReader()
          .getPayloadKey(
              ByteBuffer.wrap((header + "0".repeat(16)).getBytes(ISO_8859_1)), List.of(noting));
      return Optional.of(new ArchiveKey(header, String.valueOf(secret.get())));
    } catch (GeneralSecurityException | IOException | IllegalArgumentException _) {
      return Optional.empty();
    }
  }
}
