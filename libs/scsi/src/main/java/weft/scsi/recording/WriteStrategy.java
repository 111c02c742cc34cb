package weft.scsi.recording;

import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;

/** The commands around the data, for one kind of medium and mode. Making one changes no disc. */
interface WriteStrategy {
  /** A command on which a drive may fail although the disc is fine. */
  interface Step {
    void run() throws IOException;
  }

  List<TrackData> tracks();

  List<Run> runs();

  /** The address of the session's first sector. */
  long start();

  /** How many sectors the disc has from there on. */
  long room();

  /** How many of them the session takes, as far as that is known. */
  default long needed() {
    return tracks().stream().mapToLong(TrackData::sectors).sum();
  }

  /** Returns where a run starts. {@code next} follows the run before, if there is one. */
  long open(Run run, OptionalLong next) throws IOException;

  default List<Step> afterRun() {
    return List.of();
  }

  /** What closes the session, and the disc unless more sessions are to come. */
  List<Step> fixation();
}
