package weft.protocol.archive;

import java.util.List;
import weft.model.ProjectName;

/** A disc, and the projects that it holds. */
public record ListedDisc(Disc disc, List<ProjectName> projects) {}
