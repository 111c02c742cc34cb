package weft.gateway.browse;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.accounts.Role;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Folder;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;

/** The pages' templates, which the build checks against these parameters. */
@CheckedTemplate(basePath = "browse")
final class Templates {
  private Templates() {}

  static native TemplateInstance projects(
      String user, Slice<Project> projects, Map<ProjectName, Role> roles);

  static native TemplateInstance tree(
      Place place,
      List<Ref> refs,
      Folder folder,
      String next,
      @Nullable Changeset latest,
      @Nullable Listing readme);

  static native TemplateInstance latest(Place place, @Nullable Changeset latest);

  static native TemplateInstance file(
      String heading,
      Place place,
      List<Ref> refs,
      TreeEntry entry,
      @Nullable Sid sid,
      Listing listing,
      String next);

  static native TemplateInstance history(
      Place place, List<Ref> refs, boolean ofFile, Slice<ChangelogEntry> changesets);

  static native TemplateInstance graph(Place place, List<Ref> refs, Graph graph, String next);

  static native TemplateInstance changeset(
      Place place, ChangelogEntry changeset, String digest, int skip, Slice<Diff> diffs);

  static native TemplateInstance refs(Place place, Slice<Ref> refs);

  static native TemplateInstance locks(Place place, Slice<Lock> locks);

  static native TemplateInstance record(Place place, Slice<EndedLock> ended);

  static native TemplateInstance changelog(
      Place place, String search, Slice<ChangelogEntry> entries);
}
