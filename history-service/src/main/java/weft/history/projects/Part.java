package weft.history.projects;

import weft.history.objects.StoredObject;
import weft.model.ProjectPath;

/** One s-file of a history's chain. {@code origin} is the path that the history began at. */
public record Part(long history, int number, ProjectPath origin, StoredObject object) {}
