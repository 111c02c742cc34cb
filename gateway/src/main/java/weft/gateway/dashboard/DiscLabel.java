package weft.gateway.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import weft.model.ProjectName;
import weft.protocol.archive.DiscContents;

/**
 * What a disc's label says, cut to what fits a sleeve.
 *
 * @param sessions all of a few, or the first and the last
 * @param between how many sessions are not listed
 * @param projects each at the newest changeset that the disc has
 */
record DiscLabel(
    List<DiscContents.Part> sessions, int between, List<String> projects, int moreProjects) {
  private static final int MOST_SESSIONS = 3;
  private static final int PROJECT_CHARS = 360;

  static DiscLabel of(DiscContents contents) {
    List<DiscContents.Part> parts = contents.parts();
    SortedMap<ProjectName, Long> newest = new TreeMap<>();
    parts.forEach(
        part ->
            part.archive()
                .projects()
                .forEach(member -> newest.put(member.name(), member.changeset())));
    List<String> projects = new ArrayList<>();
    int chars = 0;
    for (Map.Entry<ProjectName, Long> project : newest.entrySet()) {
      String words = project.getKey() + " at changeset " + project.getValue();
      chars += words.length() + 2;
      if (chars <= PROJECT_CHARS) {
        projects.add(words);
      }
    }
    List<DiscContents.Part> listed =
        parts.size() <= MOST_SESSIONS ? parts : List.of(parts.getFirst(), parts.getLast());
    return new DiscLabel(
        listed, parts.size() - listed.size(), projects, newest.size() - projects.size());
  }
}
