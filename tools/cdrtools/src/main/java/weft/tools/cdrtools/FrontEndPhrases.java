package weft.tools.cdrtools;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import weft.scsi.command.Opcode;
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
    String blank = "Cannot blank disk, aborting.";
    return switch (Opcode.of(refusal.request().opcode()).orElse(null)) {
      case WRITE, WRITE_12, SYNCHRONIZE_CACHE ->
          refusal.sense().equals(Sense.LOSS_OF_STREAMING)
              ? List.of(write, "The current problem looks like a buffer underrun.")
              : List.of(write);
      case RESERVE_TRACK, MODE_SELECT -> List.of("Cannot open new session.");
      case CLOSE_TRACK_SESSION -> List.of("Cannot fixate disk.");
      case SEND_CUE_SHEET -> List.of("Cannot send CUE sheet.");
      case BLANK ->
          (refusal.request().cdbBytes()[1] & 7) == 0
              ? List.of(blank)
              : List.of(blank, "Try again with cdrecord blank=all.");
      case SET_STREAMING, SET_CD_SPEED -> List.of("Cannot set speed/dummy.");
      case null, default -> List.of();
    };
  }
}
