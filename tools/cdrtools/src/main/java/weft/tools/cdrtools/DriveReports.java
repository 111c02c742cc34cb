package weft.tools.cdrtools;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import weft.scsi.command.Device;
import weft.scsi.command.Identity;
import weft.scsi.command.Medium;
import weft.scsi.command.Queries;
import weft.scsi.recording.DiscMaintenance;
import weft.scsi.recording.WriteMode;

/** The lines that say which drive this is, and what it can write. */
final class DriveReports {
  private final ToolOutput console;
  private final Device device;

  DriveReports(ToolOutput console, Device device) {
    this.console = console;
    this.device = device;
  }

  void identify(int verbosity, boolean inquiryOnly) throws IOException {
    Queries queries = device.queries();
    Identity identity = queries.identity();
    console.print(
        "Device type    : %s\nVersion        : %d\nResponse Format: %d\nCapabilities   : \nVendor_info    : '%s'\nIdentification : '%s'\nRevision       : '%s'\n",
        DriveOptions.typeOf(identity),
        identity.version(),
        identity.responseFormat(),
        identity.vendor(),
        identity.product(),
        identity.revision());
    List<Integer> profiles = Device.ifSupported(queries::profiles).orElse(List.of());
    Set<Medium.Writing> writes =
        profiles.stream()
            .flatMap(profile -> Medium.ofProfile(profile).stream())
            .map(Medium::writing)
            .filter(writing -> writing != Medium.Writing.NONE)
            .collect(Collectors.toSet());
    console.print(
        "Device seems to be: Generic %s.\n",
        writes.isEmpty()
            ? "mmc CD-ROM"
            : writes.equals(Set.of(Medium.Writing.CD)) ? "mmc CD-RW" : "mmc2 DVD-R/DVD-RW");
    if (inquiryOnly) {
      return;
    }
    int current = Device.ifSupported(queries::profile).orElse(0);
    if (verbosity > 0) {
      console.print(
          "Current: 0x%04X (%s)\n", current, current == 0 ? "none" : Medium.titleOf(current));
      for (int profile : profiles) {
        console.print(
            "Profile: 0x%04X (%s) %s\n",
            profile, Medium.titleOf(profile), profile == current ? "(current)" : "");
      }
    }
    Medium medium = Medium.ofProfile(current).orElse(Medium.CD_ROM);
    boolean burnFree =
        Device.ifSupported(() -> queries.modePage(Capabilities.PAGE))
            .filter(page -> page.capacity() > 4 && page.get(4) < 0)
            .isPresent();
    console.print(
        "Using %s.\nDriver flags   : %sMMC-3 SWABAUDIO %s\nSupported modes: %s\n",
        Drivers.describe(medium),
        medium.family() == Medium.Family.CD ? "" : medium.family() + " ",
        burnFree ? "BURNFREE " : "",
        modes(medium));
    Optional<Queries.Buffer> buffer =
        verbosity > 0 && queries.hasMedium()
            ? Device.ifSupported(queries::buffer)
            : Optional.empty();
    if (buffer.isPresent()) {
      console.print(
          "Drive buf size : %d = %d KB\n", buffer.get().size(), buffer.get().size() >> 10);
    }
  }

  private String modes(Medium medium) throws IOException {
    if (medium.family() != Medium.Family.CD) {
      return medium.writing() == Medium.Writing.NONE ? "" : "PACKET SAO";
    }
    return DiscMaintenance.cdModes(device).stream()
        .map(mode -> mode == WriteMode.SAO ? "SAO SAO/R96R" : mode.name().replace("RAW", "RAW/R"))
        .collect(Collectors.joining(" "));
  }
}
