package weft.age;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.testing.Command;
import weft.testing.Needs;

/** Stock age is the judge. */
class AgeTest {
  @TempDir Path scratch;

  private Path newKey(String name) {
    Command.of(Needs.program("age-keygen", "age"), "-o", scratch.resolve(name)).succeed();
    return scratch.resolve(name);
  }

  private static String recipientOf(Path key) {
    return Command.of("age-keygen", "-y", key).succeed().out().strip();
  }

  private static byte[] encrypted(ArchiveKey key, byte[] text) throws IOException {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    key.encrypt(text, file);
    return file.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 65_535, 65_536, 65_537, 131_072, 300_000})
  void eachRecipientOpensWhatIsEncrypted(int size) throws IOException {
    List<Path> keys = List.of(newKey("one"), newKey("other"));
    ArchiveKey key = ArchiveKey.forRecipients(keys.stream().map(AgeTest::recipientOf).toList());
    byte[] text = new byte[size];
    new Random(size).nextBytes(text);

    byte[] file = encrypted(key, text);

    assertThat(file).hasSize((int) key.encryptedSize(size)).isEqualTo(encrypted(key, text));
    assertThat(key.decrypt(new ByteArrayInputStream(file))).hasBinaryContent(text);
    for (Path identity : keys) {
      assertThat(Command.of("age", "-d", "-i", identity).reading(file).succeed().bytes())
          .isEqualTo(text);
      assertThat(
              Identities.read(List.of(identity))
                  .open(Identities.headerOf(new ByteArrayInputStream(file)).orElseThrow()))
          .contains(key);
    }
    assertThat(Identities.read(List.of(newKey("third"))).open(key.header())).isEmpty();
  }

  @Test
  void theMostRecipientsFitAndTwoTextsGetTwoNonces() throws IOException {
    ArchiveKey key = ArchiveKey.forRecipients(Collections.nCopies(20, recipientOf(newKey("key"))));
    int start = key.header().length();

    assertThat(Arrays.copyOfRange(encrypted(key, new byte[] {1}), start, start + 16))
        .isNotEqualTo(Arrays.copyOfRange(encrypted(key, new byte[] {2}), start, start + 16));
  }

  @Test
  void aKeyFileIsReadAsPeopleSaveItAndNoRefusalRepeatsIt() throws IOException {
    Path clean = newKey("key");
    ArchiveKey key = ArchiveKey.forRecipients(List.of(recipientOf(clean)));
    String text = Files.readString(clean);
    Path saved = scratch.resolve("saved");
    for (byte[] bytes :
        List.of(
            ("\uFEFF" + text.replace("\n", " \r\n\r\n")).getBytes(UTF_8),
            text.toLowerCase(Locale.ROOT).getBytes(UTF_8),
            text.getBytes(StandardCharsets.UTF_16))) {
      assertThat(Identities.read(List.of(Files.write(saved, bytes))).open(key.header()))
          .contains(key);
    }
    String secret = text.lines().toList().getLast();
    Map.of(
            recipientOf(clean),
            "has a public key",
            secret.substring(0, 60),
            "mistyped or cut short",
            "# nothing",
            "has no key")
        .forEach(
            (line, cause) ->
                assertThatThrownBy(() -> Identities.read(List.of(Files.writeString(saved, line))))
                    .hasMessageContainingAll("saved", cause)
                    .hasMessageNotContaining(secret.substring(20, 40)));
  }
}
