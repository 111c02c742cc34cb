package weft.tools.cdrtools;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import weft.scsi.command.Medium;

/**
 * The names of {@code driver=}. One MMC driver serves every drive, and picks its recipe by the
 * medium.
 */
final class Drivers {
  private static final Map<String, Medium> TIMING =
      Map.of("cdr_simul", Medium.CD_R, "dvd_simul", Medium.DVD_R, "bd_simul", Medium.BD_R);
  private static final List<String> MMC =
      List.of(
          "mmc_cd_dvd",
          "mmc_cd",
          "mmc_cdr",
          "mmc_dvd",
          "mmc_dvdplus",
          "mmc_dvdplusr",
          "mmc_dvdplusrw",
          "mmc_bd",
          "mmc_bdr",
          "mmc_bdre");
  private static final String NOT_BUILT =
      "mmc_cdr_sony|cw_7501|kodak_pcd_600|philips_(cdd521(_old)?|cdd522|dumb)|pioneer_dws114x|plasmon_rf4100|ricoh_ro1(060|420)c|scsi2_cd|sony_cdu924|teac_cdr50|tyuden_ew50|yamaha_cdr100";

  private Drivers() {}

  /** The medium of a timing simulator, or empty for an MMC driver. */
  static Optional<Medium> timed(String name) throws IOException {
    if (!TIMING.containsKey(name) && !MMC.contains(name)) {
      throw new IOException(
          "driver="
              + name
              + (name.matches(NOT_BUILT)
                  ? " is for recorders that do not follow MMC, and is not supported"
                  : " is unknown")
              + "; driver=help lists the drivers");
    }
    return Optional.ofNullable(TIMING.get(name));
  }

  static void list(ToolOutput console) {
    console.tell("Driver types:\n");
    MMC.forEach(
        name -> console.tell("%-20s\tgeneric SCSI-3/mmc driver, which follows the medium\n", name));
    new TreeMap<>(TIMING)
        .forEach(
            (name, medium) ->
                console.tell(
                    "%-20s\tsimulation %s driver for timing/speed tests\n", name, medium.title()));
  }

  /** As front ends expect it after "Using". */
  static String describe(Medium medium) {
    return switch (medium) {
      case CD_ROM, CD_R, CD_RW, DVD_ROM, BD_ROM ->
          "generic SCSI-3/mmc   CD-R/CD-RW driver (mmc_cdr)";
      case DVD_PLUS_R, DVD_PLUS_R_DL -> "generic SCSI-3/mmc-3 DVD+R driver (mmc_dvdplusr)";
      case DVD_PLUS_RW -> "generic SCSI-3/mmc-3 DVD+RW driver (mmc_dvdplusrw)";
      case BD_R -> "generic SCSI-3/mmc-3 BD-R driver (mmc_bdr)";
      case BD_RE -> "generic SCSI-3/mmc-3 BD-RE driver (mmc_bdre)";
      default -> "generic SCSI-3/mmc-2 DVD-R/DVD-RW/DVD-RAM driver (mmc_dvd)";
    };
  }
}
