package weft.scsi.simulator;

import weft.scsi.cd.Sector;

/** Where the user data is in a whole CD sector. */
enum SectorForm {
  AUDIO(1, 0, 2352),
  MODE1(2, 16, 2048),
  MODE2(3, 16, 2336),
  FORM1(4, 24, 2048),
  FORM2(5, 24, 2328);

  /** As READ CD names the type that it expects. */
  final int code;

  final int userStart;
  final int userBytes;

  SectorForm(int code, int userStart, int userBytes) {
    this.code = code;
    this.userStart = userStart;
    this.userBytes = userBytes;
  }

  /** Only the track can tell plain mode 2 from XA. */
  static SectorForm of(byte[] slot, RecordedTrack.Kind kind) {
    if ((slot[SectorStore.FLAGS] & SectorStore.AUDIO) != 0) {
      return AUDIO;
    }
    if (slot[Sector.BODY - 1] != 2) {
      return MODE1;
    }
    if (kind == RecordedTrack.Kind.MODE2) {
      return MODE2;
    }
    return (slot[Sector.BODY + 2] & Sector.FORM_2) == 0 ? FORM1 : FORM2;
  }
}
