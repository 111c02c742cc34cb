package weft.gateway.dashboard;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import weft.model.ProjectName;
import weft.protocol.archive.ArchiveJob;
import weft.protocol.archive.DiscContents;

/**
 * What a disc's label says, cut to what fits a sleeve.
 *
 * @param sessions all of a few, or the first and the last
 * @param between how many sessions are not listed
 * @param projects each at the newest changeset that the disc has, with the start of its digest. The
 *     label of an encrypted disc names none
 */
record DiscLabel(
    List<DiscContents.Part> sessions, int between, List<String> projects, int moreProjects) {
  private static final int MOST_SESSIONS = 3;
  private static final int PROJECT_CHARS = 360;

  static DiscLabel of(DiscContents contents) {
    List<DiscContents.Part> parts = contents.parts();
    SortedMap<ProjectName, ArchiveJob.Member> newest = new TreeMap<>();
    parts.forEach(
        part -> part.archive().projects().forEach(member -> newest.put(member.name(), member)));
    boolean encrypted = parts.stream().anyMatch(part -> part.archive().encrypted());
    List<String> projects = new ArrayList<>();
    int chars = 0;
    for (ArchiveJob.Member project : newest.values()) {
      String words =
          (encrypted ? "a project" : project.name())
              + " at changeset "
              + project.changeset()
              + " (%.16s)".formatted(project.digest());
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
