package weft.tools.cdrtools;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import weft.scsi.command.ScsiException;
import weft.scsi.command.Sense;
import weft.scsi.command.SystemException;
import weft.scsi.recording.DiscTooSmall;

/** The fixed words by which K3b and Brasero tell one cause of failure from another. */
final class FrontEndPhrases {
  static final String TOO_LARGE = "WARNING: Data may not fit on current disk.";

  private static final int NOT_PERMITTED = 1;
  private static final int DENIED = 13;

  private FrontEndPhrases() {}

  /** Says nothing of a cause that they do not know. */
  static void tell(ToolOutput console, IOException failure, Optional<ScsiException> refusal) {
    switch (failure) {
      case DiscTooSmall _ -> console.warn(TOO_LARGE);
      case SystemException system when system.errno() == SystemException.BUSY ->
          console.tell("Error trying to open the drive exclusively (Device or resource busy).\n");
      case SystemException system when system.errno() == NOT_PERMITTED ->
          console.warn("Operation not permitted. Cannot send SCSI cmd via ioctl");
      case SystemException system when system.errno() == DENIED ->
          console.warn("Permission denied. Cannot open the drive. Cannot open SCSI driver.");
      default -> refusal.map(FrontEndPhrases::of).orElse(List.of()).forEach(console::warn);
    }
  }

  private static List<String> of(ScsiException refusal) {
    if (refusal.sense().meansNoMedium()) {
      return List.of("Device not ready.", "No disk / Wrong disk!");
    }
    String write = "A write error occurred.";
    return switch (refusal.request().opcode()) {
      case 0x2A, 0x35, 0xAA ->
          refusal.sense().equals(Sense.LOSS_OF_STREAMING)
              ? List.of(write, "The current problem looks like a buffer underrun.")
              : List.of(write);
      case 0x53, 0x55 -> List.of("Cannot open new session.");
      case 0x5B -> List.of("Cannot fixate disk.");
      case 0x5D -> List.of("Cannot send CUE sheet.");
      case 0xA1 ->
          (refusal.request().cdbBytes()[1] & 7) == 0
              ? List.of("Cannot blank disk, aborting.")
              : List.of("Cannot blank disk, aborting.", "Try again with cdrecord blank=all.");
      case 0xB6, 0xBB -> List.of("Cannot set speed/dummy.");
      default -> List.of();
    };
  }
}
