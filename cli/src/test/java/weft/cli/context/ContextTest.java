package weft.cli.context;

import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A client is only made here; nothing connects. */
class ContextTest {
  @Test
  void aTokenLeavesLoopbackOnlyOverTlsUnlessTheUserSaysOtherwise() {
    assertThatThrownBy(() -> client("http://weft.invalid:7420", ""))
        .hasMessage("your token would travel to http://weft.invalid:7420 unencrypted");
    assertThatNoException().isThrownBy(() -> client("http://weft.invalid:7420", "true"));
    assertThatNoException().isThrownBy(() -> client("https://weft.invalid:7420", ""));
    assertThatNoException().isThrownBy(() -> client("http://localhost:7420", ""));
  }

  private static void client(String url, String allowed) throws IOException {
    var _ =
        new Context(
                Path.of(""),
                Map.of("WEFT_URL", url, "WEFT_TOKEN", "token", "WEFT_ALLOW_PLAINTEXT", allowed),
                new Terminal(
                    OutputStream.nullOutputStream(), OutputStream.nullOutputStream(), false))
            .gateway();
  }
}
