package weft.workspace.client;

import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.List;
import weft.protocol.HttpApi;
import weft.protocol.ProblemException;
import weft.protocol.operations.BackupPart;
import weft.protocol.operations.DeadLetter;
import weft.protocol.operations.Diagnosis;

/** What keeps a deployment running. Every call may throw a {@link ProblemException}. */
public final class Operations {
  private final HttpApi api;

  Operations(HttpApi api) {
    this.api = api;
  }

  public Diagnosis diagnose() {
    return api.get("/api/v1/doctor", Diagnosis.class);
  }

  public List<DeadLetter> deadLetters() {
    return api.listAll("/api/v1/dead-letters", DeadLetter.class, DeadLetter::id);
  }

  public void replay(String letter) {
    api.trigger(routeOf(letter) + "/replay");
  }

  public void dismiss(String letter) {
    api.delete(routeOf(letter));
  }

  /** The caller closes it. */
  public InputStream backUp(BackupPart part) {
    return api.open("/api/v1/backup/" + part.word()).body();
  }

  public void load(BackupPart part, Path file) throws IOException {
    api.upload("/api/v1/backup/" + part.word(), HttpRequest.BodyPublishers.ofFile(file));
  }

  private static String routeOf(String letter) {
    DeadLetter.requireId(letter);
    return "/api/v1/dead-letters/" + letter;
  }
}
