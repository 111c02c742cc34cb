package weft.protocol.archive;

import java.util.List;
import java.util.UUID;
import weft.model.ProjectName;

/** How an archive is divided. The first one stands. */
public record Layout(List<Volume> volumes, List<Files> projects) {
  /** One project's part of the manifest. */
  public record Files(ProjectName name, UUID manifest) {}
}
