package weft.scsi.reading;

import weft.scsi.cd.Msf;
import weft.scsi.cd.SubChannel;

/**
 * A recorded track. On a CD, its sectors include the pause before the next track of its session.
 */
public record DiscTrack(int number, int control, SectorRange sectors, boolean endsSession) {
  public boolean isAudio() {
    return (control & SubChannel.DATA) == 0;
  }

  /** Where the usual pause before the next track starts. */
  long endBeforePause() {
    return endsSession ? sectors.end() : Math.max(sectors.first(), sectors.end() - Msf.PAUSE);
  }
}
