package weft.agent;

import java.io.IOException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.Recorder;
import weft.scsi.Drive;
import weft.scsi.Tray;

/**
 * What the recorder holds and does. The worker, the scrubber and the watch on the tray take turns
 * at it.
 */
final class RecorderState {
  private final String setting;
  private final DiscLoader feeder;
  private final ReentrantLock turn = new ReentrantLock(true);
  private volatile Recorder recorder;
  private volatile @Nullable String wish;
  private volatile @Nullable String lowSpace;
  private volatile @Nullable AttemptId burning;

  /** Work that has the drive to itself. It says whether it did anything. */
  interface Work {
    boolean run() throws IOException;
  }

  /** {@code setting} is {@code weft.agent.recorder}. */
  RecorderState(String setting) {
    this.setting = setting;
    feeder = DiscLoader.parse(setting);
    recorder = describe("unknown", "unknown", null);
  }

  DiscLoader discLoader() {
    return feeder;
  }

  Recorder recorder() {
    Recorder seen = recorder;
    String wanted = wish;
    return wanted == null || !isUsable() ? seen : describe(seen.model(), seen.medium(), wanted);
  }

  /** False while the drive cannot be opened. */
  boolean isUsable() {
    return !recorder.medium().equals("unknown");
  }

  /** What the waiting archive needs; null if none waits. */
  void wishFor(@Nullable String disc) {
    wish = disc;
  }

  String setting() {
    return setting;
  }

  /** Why an archive waits for room; null if none does. */
  @Nullable String lowSpace() {
    return lowSpace;
  }

  void showLowSpace(@Nullable String cause) {
    lowSpace = cause;
  }

  boolean isWishing() {
    return wish != null;
  }

  @Nullable AttemptId burning() {
    return burning;
  }

  /** Looks into the tray, unless the drive is at work, and says whether anything has changed. */
  boolean look() {
    if (!turn.tryLock()) {
      return false;
    }
    Recorder before = recorder;
    try (Drive drive = Drive.open(feeder.next())) {
      Tray tray = drive.inspect();
      recorder =
          describe(
              drive.model(),
              tray.describe().replaceFirst("^a ", ""),
              tray instanceof Tray.Blank || tray instanceof Tray.Open ? null : "load a blank disc");
    } catch (IOException e) {
      recorder = describe(before.model(), "unknown", IoErrors.describe(e));
    } finally {
      turn.unlock();
    }
    return !recorder.equals(before);
  }

  boolean occupy(Work work) throws IOException {
    turn.lock();
    try {
      return work.run();
    } finally {
      burning = null;
      turn.unlock();
    }
  }

  /** Waits for the work under way, and lets no other begin. */
  @SuppressWarnings("LockNotBeforeTry") // It is never given back.
  void close() {
    turn.lock();
  }

  /** Lasts until the work that occupies the drive ends. */
  void showBurning(AttemptId attempt) {
    burning = attempt;
  }

  private Recorder describe(String model, String medium, @Nullable String need) {
    return new Recorder(feeder.name(), model, feeder.isSimulated(), medium, need);
  }
}
