package weft.agent;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import weft.files.IoErrors;
import weft.protocol.archive.AttemptId;
import weft.protocol.archive.Recorder;
import weft.scsi.Drive;
import weft.scsi.Tray;

/** What the recorder holds and does. The worker and the watch on the tray take turns at it. */
final class Station {
  private final Feeder feeder;
  private final ReentrantLock turn = new ReentrantLock();
  private volatile Recorder recorder;
  private volatile @Nullable AttemptId burning;

  /** Work that has the drive to itself. */
  interface Work {
    void run() throws IOException;
  }

  Station(Feeder feeder) {
    this.feeder = feeder;
    recorder = describe("unknown", "unknown", null);
  }

  Recorder recorder() {
    return recorder;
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
      blankIn(drive);
    } catch (IOException e) {
      recorder = describe(before.model(), "unknown", IoErrors.describe(e));
    } finally {
      turn.unlock();
    }
    return !recorder.equals(before);
  }

  /** Notes what an open drive holds, and returns it if it is a usable blank. */
  Optional<Tray.Blank> blankIn(Drive drive) throws IOException {
    Tray tray = drive.inspect();
    Optional<Tray.Blank> usable =
        tray instanceof Tray.Blank blank ? Optional.of(blank) : Optional.empty();
    String medium = tray.describe().replaceFirst("^a ", "");
    recorder =
        describe(drive.model(), medium, usable.isPresent() ? null : "load a blank DVD+R or CD-R");
    return usable;
  }

  void occupy(Work work) throws IOException {
    turn.lock();
    try {
      work.run();
    } finally {
      burning = null;
      turn.unlock();
    }
  }

  /** Lasts until the work that occupies the drive ends. */
  void showBurning(AttemptId attempt) {
    burning = attempt;
  }

  private Recorder describe(String model, String medium, @Nullable String need) {
    return new Recorder(feeder.name(), model, feeder.isSimulated(), medium, need);
  }
}
