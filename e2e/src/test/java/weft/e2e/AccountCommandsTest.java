package weft.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.cli.Weft;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Stack;
import weft.testing.Command;

/** Each test has a settings directory of its own. */
class AccountCommandsTest {
  private final Stack stack = Stack.shared();
  @TempDir Path config;

  @Test
  void anAdministratorManagesAUserAndTheUserTheirTokens() throws IOException {
    new ApiProject(stack.api(), "managed").create(Map.of("a", "1\n"));
    String token = weft("", "user add managed1 --role Reader --project managed");
    assertThat(token).matches("[0-9a-f]{48}\n");
    assertThat(weft(token, "user me")).contains("managed1", "reader on managed");
    assertThat(weft(token, "user add managed2"))
        .contains("exit 1", "needs the role administrator on all projects");
    assertThat(weft("", "user add managed2 --project misspelled"))
        .contains("no project misspelled");
    assertThat(weft("", "user grant managed1 boss")).contains("'boss' is not a role");

    weft("", "user grant managed1 operator");
    assertThat(weft("", "user list"))
        .containsPattern("managed1 +operator on all projects, reader on managed");
    assertThat(weft("", "user list --project managed --json"))
        .contains("{\"user\":\"managed1\",\"role\":\"READER\",\"path\":null}");
    weft("", "user revoke managed1 --project managed");
    assertThat(weft(token, "user me")).endsWith(": operator on all projects\n");

    String second = weft(token, "token create --label builds --days 2");
    String id =
        weft(second, "token list")
            .lines()
            .filter(line -> line.endsWith("builds"))
            .findFirst()
            .orElseThrow()
            .substring(0, 8);
    assertThat(weft(token, "token revoke " + id)).startsWith("Revoked");
    assertThat(weft(second, "user me")).contains("exit 1", "knows no such token");

    String reissued = weft("", "token create --user managed1");
    weft("", "user disable managed1");
    assertThat(weft(reissued, "user me")).contains("knows no such token");
    weft("", "user enable managed1");
    assertThat(weft(reissued, "user me")).startsWith("managed1 ");
  }

  @Test
  void aStoredLoginIsCheckedPrivateAndSentOnlyToItsOwnServer() throws IOException {
    Path file = config.resolve("weft/logins.json");
    assertThat(logIn("wrong\n").run().err()).contains("knows no such token");
    assertThat(file).doesNotExist();

    String token = weft("", "user add stored1").strip();
    assertThat(logIn("\ufeff" + token + "\r\n").succeed().out())
        .contains("as stored1 (writer on all projects)")
        .doesNotContain(token);
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(weft("", "user me")).startsWith("stored1 ");
    assertThat(weft(stack.setting("admin-token"), "user me")).startsWith("admin ");
    assertThat(weft(Map.of("WEFT_URL", stack.url() + "/"), "user me")).startsWith("stored1 ");
    assertThat(weft(Map.of("WEFT_URL", stack.urlOf("lock-service").toString()), "user me"))
        .contains("WEFT_URL is set, but WEFT_TOKEN is not");

    String stored = Files.readString(file);
    Files.writeString(file, stored.substring(0, stored.length() - 9));
    assertThat(weft("", "user me")).contains(file + " is damaged");
    Files.writeString(file, "{\"version\":3}");
    assertThat(weft("", "user me")).contains("another release");
    Files.writeString(file, stored);
    assertThat(weft("", "logout")).startsWith("Logged out");
    assertThat(file).content().doesNotContain(token);
    assertThat(weft("", "user me")).startsWith("admin ");
  }

  private Command logIn(String input) {
    return stack
        .weft("login", stack.url())
        .with(Map.of("XDG_CONFIG_HOME", config.toString()))
        .reading(input.getBytes(UTF_8));
  }

  private String weft(String token, String line) {
    return weft(token.isEmpty() ? Map.of() : Map.of("WEFT_TOKEN", token), line);
  }

  /** What it printed, after its exit status if that is not 0. */
  private String weft(Map<String, String> variables, String line) {
    Map<String, String> environment = new HashMap<>(variables);
    environment.putAll(
        Map.of("WEFT_HOME", stack.home.toString(), "XDG_CONFIG_HOME", config.toString()));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int status = Weft.run(config, environment, out, out, line.split(" "));
    return (status == 0 ? "" : "exit " + status + "\n") + out.toString(UTF_8);
  }
}
