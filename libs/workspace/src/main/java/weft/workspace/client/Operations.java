package weft.workspace.client;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import weft.client.GatewayClient;
import weft.client.Pages;
import weft.protocol.Payload;
import weft.protocol.ProblemException;
import weft.protocol.operations.BackupPart;
import weft.protocol.operations.DeadLetter;
import weft.protocol.operations.Diagnosis;

/** What keeps a deployment running. Every call may throw a {@link ProblemException}. */
public final class Operations {
  private final GatewayClient api;

  Operations(GatewayClient api) {
    this.api = api;
  }

  public Diagnosis diagnose() {
    return api.diagnose();
  }

  public List<DeadLetter> deadLetters() {
    return Pages.all(DeadLetter::id, api::deadLetters);
  }

  public void replay(String letter) {
    DeadLetter.requireId(letter);
    api.replayDeadLetter(letter);
  }

  public void dismiss(String letter) {
    DeadLetter.requireId(letter);
    api.dismissDeadLetter(letter);
  }

  /** The caller closes it. */
  public InputStream backUp(BackupPart part) {
    return api.backUpPart(part.word()).stream();
  }

  public void load(BackupPart part, Path file) throws IOException {
    load(part, Payload.of(file));
  }

  public void load(BackupPart part, Payload bundle) {
    api.loadPart(part.word(), bundle);
  }
}
