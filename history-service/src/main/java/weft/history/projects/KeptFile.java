package weft.history.projects;

import weft.history.objects.StoredObject;

/** A file in the attic that is no history, and why. */
public record KeptFile(String location, String cause, StoredObject object) {}
