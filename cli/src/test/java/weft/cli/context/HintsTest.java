package weft.cli.context;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import weft.protocol.Json;
import weft.protocol.Problem;
import weft.protocol.Reason;
import weft.protocol.ServerReason;
import weft.workspace.state.WorkspaceReason;

class HintsTest {
  @Test
  void aServersReasonIsWordedAsACommandWithItsSubjects() {
    Problem sent =
        Problem.Kind.FORBIDDEN
            .because("no", ServerReason.ROLE_NEEDED, "a$1%s", "writer", "app")
            .problem();

    assertThat(sent.hint()).doesNotContain("weft");
    assertThat(Hints.of(Json.parse(Json.write(sent), Problem.class)))
        .isEqualTo("ask an administrator to run `weft user grant a$1%s writer --project app`");
  }

  @Test
  void aReasonFromALaterServerKeepsItsOwnHint() {
    assertThat(Hints.of(new Problem("t", "t", 400, "no", "wait", "NOT_YET_KNOWN", List.of("x"))))
        .isEqualTo("wait");
  }

  @Test
  void noTwoReasonsShareAName() {
    assertThat(
            Stream.<Reason>concat(
                    Stream.of(ServerReason.values()), Stream.of(WorkspaceReason.values()))
                .map(Reason::name))
        .doesNotHaveDuplicates();
  }
}
