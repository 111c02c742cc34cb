package weft.agent;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import weft.disc.DiscSource;
import weft.scsi.DeviceName;
import weft.scsi.Drive;

/** One drive, whose discs a person changes. */
record ManualLoader(DeviceName next) implements DiscLoader {
  @Override
  public String name() {
    return next.toString();
  }

  @Override
  public boolean isSimulated() {
    return next.simulatedDisc().isPresent();
  }

  @Override
  public DeviceName load(String disc) {
    return next;
  }

  @Override
  public DeviceName reload(String disc) {
    return next;
  }

  /** A disc that cannot be read is none of them. */
  @Override
  public Map<String, DeviceName> atHand(List<String> discs) {
    if (discs.isEmpty()) {
      return Map.of();
    }
    try (Drive drive = Drive.open(next)) {
      return new DiscSource(name(), drive::read, drive.sectors(), drive.trackStarts())
          .discName()
          .filter(discs::contains)
          .map(disc -> Map.of(disc, next))
          .orElse(Map.of());
    } catch (IOException _) {
      return Map.of();
    }
  }

  @Override
  public String unload(String disc, DeviceName device, boolean worthKeeping) {
    return device.simulatedDisc().map(Path::toString).orElse(device.toString());
  }
}
