package weft.model;

/**
 * A line of an archive's manifest: a file, or one part of it, and the volume that holds it.
 *
 * @param path on a disc
 * @param sha256 of the whole file
 * @param size of this part
 * @param part counts from 1; 0 if the file is not split
 */
public record ManifestEntry(
    String path, String sha256, long size, boolean executable, String volume, int part) {
  /** The volume of a file that is not laid out yet, or that the archive lacks. */
  public static final String NO_VOLUME = "-";

  private static final String PROJECTS = "projects/";
  private static final String TEAM = "team/";
  private static final String CHANGELOGS = "changelogs/";

  public static ManifestEntry unplaced(String path, String sha256, long size, boolean executable) {
    return new ManifestEntry(path, sha256, size, executable, NO_VOLUME, 0);
  }

  /** The folder of a project's s-file tree. It ends in a slash. */
  public static String treeOf(String project) {
    return project.equals(ProjectName.TEAM.value()) ? TEAM : PROJECTS + project + "/";
  }

  public static String changelogOf(String project) {
    return CHANGELOGS + project + ".txt";
  }

  /** Lists the files that were damaged on the server, as manifest lines with no volume. */
  public static String omissionsOf(String project) {
    return treeOf(project) + "SCCS/weft/omitted.txt";
  }

  /** Whose tree or changelog it belongs to; empty for any other path. */
  public String project() {
    if (path.startsWith(TEAM)) {
      return ProjectName.TEAM.value();
    } else if (inTree()) {
      return path.substring(PROJECTS.length(), path.indexOf('/', PROJECTS.length()));
    }
    return path.startsWith(CHANGELOGS) ? path.split("/", 3)[1].replaceFirst("\\.txt\\z", "") : "";
  }

  public boolean inTree() {
    return path.startsWith(TEAM)
        || (path.startsWith(PROJECTS) && path.indexOf('/', PROJECTS.length()) > 0);
  }

  /** Its place in its project's tree. */
  public String location() {
    return path.substring(treeOf(project()).length());
  }

  public String pathOnDisc() {
    return part == 0 ? path : "parts/" + sha256 + "." + part;
  }
}
