package weft.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class BundleTest {
  private static final List<String> NAMES =
      List.of("plain", "d/".repeat(200) + "deep", "caf\u00e9 \n<b>", "back\\slash");

  @Test
  void namesModesAndBytesComeBack() throws IOException {
    assertThat(read(bundle())).isEqualTo(NAMES.stream().map(name -> name + " x " + name).toList());
  }

  @Test
  void aStreamThatIsCutAnywhereIsAnErrorNotAShorterBundle() throws IOException {
    byte[] whole = bundle();
    for (int length = 0; length < whole.length - 512; length += 128) {
      byte[] cut = Arrays.copyOf(whole, length);
      assertThatThrownBy(() -> read(cut), "cut at %d", length)
          .isInstanceOf(ProblemException.class)
          .hasMessageStartingWith("the tar stream cannot be read");
    }
  }

  private static byte[] bundle() throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    BundleWriter writer = new BundleWriter(out);
    for (String name : NAMES) {
      byte[] content = name.getBytes(UTF_8);
      writer.add(name, content.length, true, stream -> stream.write(content));
    }
    writer.finish();
    return out.toByteArray();
  }

  private static List<String> read(byte[] bundle) throws IOException {
    BundleReader reader = new BundleReader(new ByteArrayInputStream(bundle));
    List<String> seen = new ArrayList<>();
    for (var entry = reader.next(); entry != null; entry = reader.next()) {
      seen.add(
          entry.name()
              + (entry.executable() ? " x " : " - ")
              + new String(entry.content().readAllBytes(), UTF_8));
    }
    return seen;
  }
}
