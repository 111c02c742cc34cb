package weft.scsi.simulator;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import weft.scsi.command.Sense;

/** The tray and its lock, and what the host has yet to be told of them. */
final class Mechanism {
  private static final int MEDIA_CLASS = 4;
  private static final int NEW_MEDIA = 2;
  private static final int MEDIA_REMOVAL = 3;
  private static final Sense IN_PROGRESS = new Sense(2, 0x04, 7);

  private boolean open;
  private boolean locked;
  private boolean working;
  private int event;
  private int notReady;
  private @Nullable Sense attention;

  Mechanism(int notReady) {
    this.notReady = notReady;
  }

  boolean isLoaded() {
    return !open;
  }

  boolean isLocked() {
    return locked;
  }

  /** Tells of a new disc or a reset, once. */
  void requireAttended() throws Refusal {
    Sense pending = attention;
    attention = null;
    if (pending != null) {
      throw new Refusal(pending);
    }
  }

  void requireReady() throws Refusal {
    Refusal.unless(!open, Refusal.TRAY_OPEN);
    if (working) {
      working = false;
      throw new Refusal(IN_PROGRESS);
    }
    if (notReady > 0) {
      notReady--;
      throw new Refusal(Refusal.BECOMING_READY);
    }
  }

  /** The next command that needs the disc is told to wait. */
  void workInBackground() {
    working = true;
  }

  /** The persistent kind of prevention does not hold the tray. */
  void preventOrAllow(Exchange command) {
    if (!command.has(4, 2)) {
      locked = command.has(4, 1);
    }
  }

  void load() {
    if (open) {
      open = false;
      event = NEW_MEDIA;
      attention = Refusal.MEDIUM_CHANGED;
    }
  }

  void open() {
    open = true;
    event = MEDIA_REMOVAL;
  }

  void reset() {
    locked = false;
    attention = Refusal.WAS_RESET;
  }

  void eventStatus(Exchange command) throws Refusal {
    Refusal.unless(command.has(1, 1), Sense.INVALID_FIELD);
    if (!command.has(4, 1 << MEDIA_CLASS)) {
      command.answer(Exchange.put(Exchange.counted(4), 2, 0x80, 1 << MEDIA_CLASS));
      return;
    }
    command.answer(
        Exchange.put(Exchange.counted(8), 2, MEDIA_CLASS, 1 << MEDIA_CLASS, event, open ? 1 : 2));
    event = command.shortAt(7) > 4 ? 0 : event;
  }

  void status(Exchange command) throws Refusal {
    command.answer(ByteBuffer.allocate(8).put(1, (byte) (open ? 0x10 : 0)), command.shortAt(8));
  }
}
