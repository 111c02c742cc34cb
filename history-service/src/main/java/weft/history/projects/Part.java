package weft.history.projects;

import weft.protocol.ProjectPath;
import weft.history.objects.StoredObject;
/** One s-file of a history's chain. {@code origin} is the path that the history began at. */
public record Part(long history, int number, ProjectPath origin, StoredObject object) {}
