package weft.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import weft.model.Mode;
import weft.model.ProjectPath;
import weft.protocol.accounts.NewToken;
import weft.protocol.history.Checkin;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.WorkspaceId;

class JsonTest {
  private static final String WORKSPACE =
      "\"workspace\":{\"id\":\"" + new UUID(1, 2) + "\",\"label\":\"h:/w\"}";

  @Test
  void aRecordComesBackEqual() throws IOException {
    Checkin checkin =
        new Checkin(
            new UUID(3, 4),
            new WorkspaceId(new UUID(1, 2), "h:/w"),
            null,
            "why",
            List.of(
                new Checkin.NewContent(
                    new ProjectPath("a/b"), null, Mode.EXECUTABLE, "0".repeat(64), null, null)),
            List.of(),
            null,
            List.of(),
            null);

    assertThat(Json.readRequest(stream(Json.write(checkin)), Checkin.class)).isEqualTo(checkin);
    String shortest = Json.write(checkin).replaceAll(",\"\\w+\":(null|\\[])", "");
    assertThat(shortest).doesNotContain("removed", "branch");
    assertThat(Json.readRequest(stream(shortest), Checkin.class)).isEqualTo(checkin);
  }

  @Test
  void aMissingFieldIsNamed() {
    assertThatThrownBy(() -> request("{" + WORKSPACE + "}"))
        .hasMessage("the JSON body lacks the field 'paths'");
    assertThatThrownBy(() -> request("{" + WORKSPACE + ",\"paths\":[null]}"))
        .hasMessageContaining("'paths.0'");
  }

  @Test
  void anUnknownFieldIsRefusedInARequestAndPassedOverInAReply() throws IOException {
    String json = "{" + WORKSPACE + ",\"paths\":[\"a\"],\"take\":true}";

    assertThatThrownBy(() -> request(json))
        .hasMessage("the JSON body has the unknown field 'take'");
    assertThat(Json.read(stream(json), LockRequest.class).paths())
        .containsExactly(new ProjectPath("a"));
  }

  @Test
  void aBadValueKeepsItsOwnMessage() {
    assertThatThrownBy(() -> request("{" + WORKSPACE + ",\"paths\":[\"../a\"]}"))
        .hasMessageContaining("leads out of the project");
  }

  @Test
  void aByteOrderMarkAndCrlfChangeNothing() throws IOException {
    assertThat(request("\uFEFF{\r\n" + WORKSPACE + ",\r\n\"paths\":[\"a\"]}\r\n").paths())
        .hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "null", "[]", "{", "{} {}"})
  void whatIsNotOneObjectIsRefused(String json) {
    assertThatThrownBy(() -> request(json)).isInstanceOf(ProblemException.class);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"7\"", "1.5", "2147483648", "99999999999999999999", "true", "[]"})
  void aNumberThatDoesNotFitIsRefusedNotRounded(String days) {
    assertThatThrownBy(() -> Json.readRequest(stream("{\"days\":" + days + "}"), NewToken.class))
        .hasMessage("the JSON body has a bad value at 'days'");
  }

  @Test
  void aFaultInsideAFieldIsNamedByItsPath() {
    assertThatThrownBy(() -> request("{\"workspace\":{\"label\":\"w\"},\"paths\":[\"a\"]}"))
        .hasMessage("the JSON body lacks the field 'workspace.id'");
    assertThatThrownBy(() -> request("{\"workspace\":{\"id\":\"x\"}}"))
        .hasMessage("the JSON body has a bad value at 'workspace.id'");
  }

  @Test
  void aListIsRefusedPastItsLimit() {
    String paths = "\"a\",".repeat(Limits.FILES_PER_REQUEST);

    assertThatThrownBy(() -> request("{" + WORKSPACE + ",\"paths\":[" + paths + "\"a\""))
        .hasMessageContaining("one request takes at most");
  }

  @Test
  void aStreamedListThatIsCutShortAnywhereNeverPassesForAWholeOne() {
    String json = Json.write(List.of(new NewToken("a]", 1), new NewToken(null, 22)));
    assertThat(Json.streamRequest(stream(json), NewToken.class)).hasSize(2);

    for (int end = 0; end < json.length(); end++) {
      InputStream cut = stream(json.substring(0, end));
      assertThatThrownBy(() -> Json.streamRequest(cut, NewToken.class).toList())
          .isInstanceOf(ProblemException.class);
    }
  }

  @Test
  void anItemOfAStreamedListIsRefusedPastItsLimit() {
    for (String field :
        List.of(
            "\"label\":\"" + "a".repeat(2 << 20) + "\"",
            "\"paths\":[" + "\"aaaaaaaa\",".repeat(200_000))) {
      String json = field.contains("label") ? "[{\"workspace\":{" + field : "[{" + field;

      assertThatThrownBy(() -> Json.streamRequest(stream(json), LockRequest.class).toList())
          .isInstanceOfSatisfying(
              ProblemException.class, e -> assertThat(e.problem().status()).isEqualTo(413));
    }
  }

  @Test
  void aWriterThatFailsLeavesItsListOpen() {
    ByteArrayOutputStream out = new ByteArrayOutputStream();

    assertThatThrownBy(() -> Json.write(Stream.of(1, 0).map(n -> 1 / n), out))
        .isInstanceOf(ArithmeticException.class);
    assertThat(out.toString(UTF_8)).isEqualTo("[1");
  }

  private static LockRequest request(String json) throws IOException {
    return Json.readRequest(stream(json), LockRequest.class);
  }

  private static InputStream stream(String json) {
    return new ByteArrayInputStream(json.getBytes(UTF_8));
  }
}
