package weft.disc;

import java.util.List;

/**
 * The files that an archive lacks because they were damaged on the server. They are listed in the
 * project's tree, as manifest lines with no volume.
 */
public final class Omissions {
  private static final String LOCATION = "SCCS/weft/omitted.txt";
  private static final String NO_VOLUME = "-";

  private Omissions() {}

  public static String pathIn(String project) {
    return Manifest.treeOf(project) + LOCATION;
  }

  public static byte[] format(List<Spanning.File> files) {
    return Manifest.format(
        files.stream()
            .map(
                file ->
                    new Manifest.Entry(
                        file.path(), file.sha256(), file.size(), file.executable(), NO_VOLUME, 0))
            .toList());
  }

  static boolean isOmitted(Manifest.Entry entry) {
    return entry.volume().equals(NO_VOLUME);
  }
}
