package weft.scsi.command;

import java.io.IOException;
import java.time.Duration;

/**
 * Takes a disc out and puts it back. That is the one sure way to empty a drive's cache, and the
 * kernel keeps a blank's size until it has seen the tray empty.
 */
public record TrayLoader(Device device) {
  private static final int REMOVABLE_MEDIUM = 0x03;
  private static final int TRAY = 1;
  private static final int LOADS = 0x10;
  private static final int EJECTS = 0x08;

  /** The first version of the feature that is sure to have the Load bit. */
  private static final int VERSION_WITH_LOAD = 2;

  /** Some drives call the tray empty while they spin its disc up. */
  private static final Duration SPIN_UP = Duration.ofSeconds(30);

  /** Whether a drive takes a disc back in by itself. A slot or a laptop's tray does not. */
  public enum Motor {
    YES,
    NO,
    UNKNOWN
  }

  public Motor motor() throws IOException {
    return Device.ifSupported(() -> device.queries().feature(REMOVABLE_MEDIUM))
        .flatMap(feature -> feature)
        .map(feature -> motorOf(feature.get(2) >> 2 & 0x0F, feature.get(4) & 0xFF))
        .orElse(Motor.NO);
  }

  private static Motor motorOf(int version, int mechanism) {
    if ((mechanism & EJECTS) == 0) {
      return Motor.NO;
    } else if ((mechanism & LOADS) != 0) {
      return Motor.YES;
    }
    return mechanism >> 5 == TRAY && version < VERSION_WITH_LOAD ? Motor.UNKNOWN : Motor.NO;
  }

  /** Before a read-back. A drive that might leave the disc outside is left alone. */
  public void reloadIfSure() throws IOException {
    if (motor() == Motor.YES && !reload()) {
      throw new IOException(
          "verification failed: " + device + " did not take the disc back in; close its tray");
    }
  }

  /** Returns whether a disc is in the drive afterwards. The tray is then unlocked. */
  public boolean reload() throws IOException {
    try {
      device.controls().lockTrayIfItCan(false);
      device.controls().openTray();
    } catch (ScsiException _) {
      return device.queries().hasMedium();
    }
    device.noteTrayMoved();
    try {
      device.controls().load();
    } catch (ScsiException _) {
      return false;
    }
    for (long waits = SPIN_UP.dividedBy(Device.PAUSE); waits > 0; waits--) {
      if (device.queries().hasMedium()) {
        device.noteTrayMoved();
        return true;
      }
      device.pause();
    }
    return false;
  }
}
