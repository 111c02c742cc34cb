package weft.e2e.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import weft.cli.Weft;

/** What {@code weft} left when it ran in this process, which saves starting a JVM. */
public record Call(int status, String out, String err) {
  /** Each argument is taken as its {@code toString()}. */
  public static Call of(Path directory, Map<String, String> environment, Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Weft.run(
            directory,
            environment,
            out,
            err,
            Stream.of(arguments).map(Object::toString).toArray(String[]::new));
    return new Call(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** It must have exited 0. Returns what it printed. */
  public String succeed() {
    assertThat(status).as("%s", this).isZero();
    return out;
  }

  /** It must have exited 1, and not by a fault. Returns what it said. */
  public String fail() {
    assertThat(status).as("%s", this).isEqualTo(1);
    assertThat(err).doesNotContain("internal error");
    return err;
  }
}
