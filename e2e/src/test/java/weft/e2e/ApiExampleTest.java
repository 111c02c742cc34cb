package weft.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import weft.e2e.harness.ApiProject;
import weft.e2e.harness.Caller;
import weft.e2e.harness.Stack;
import weft.protocol.accounts.Role;
import weft.testing.Command;
import weft.testing.Needs;

class ApiExampleTest {
  @Test
  void theManualsCurlExampleChecksInAChange(@TempDir Path scratch) throws IOException {
    Needs.program("curl", "curl");
    Stack stack = Stack.shared();
    ApiProject project =
        new ApiProject(stack.api(), "curled").create(Map.of("README", "One line\n"));
    Caller writer = Caller.create("curler", Role.WRITER, "curled");
    Matcher example =
        Pattern.compile("(?s)## A check-in with curl.*?```sh\n(.*?)```")
            .matcher(Files.readString(Needs.root().resolve("docs/api.md")));
    assertThat(example.find()).isTrue();

    String printed =
        Command.of("sh", "-ec", example.group(1))
            .in(scratch)
            .with(
                Map.of(
                    "WEFT_URL",
                    stack.url().toString(),
                    "WEFT_TOKEN",
                    writer.token(),
                    "PROJECT",
                    "curled",
                    "no_proxy",
                    "*",
                    "CURL_HOME",
                    scratch.toString()))
            .succeed()
            .out();

    assertThat(printed).contains("\"number\":2", "\"author\":\"curler\"", "\"sid\":\"1.2\"");
    assertThat(project.read("trunk", "README")).isEqualTo("One line\nOne more line\n");
    Stack.eventually()
        .until(() -> writer.api().list(project.route + "/locks", JsonNode.class).isEmpty());
  }
}
