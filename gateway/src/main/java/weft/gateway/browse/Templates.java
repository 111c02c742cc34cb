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
      String user, ListPage<Project> projects, Map<ProjectName, Role> roles);

  static native TemplateInstance tree(
      PageLocation place,
      List<Ref> refs,
      Folder folder,
      String next,
      @Nullable Changeset latest,
      @Nullable Listing readme);

  static native TemplateInstance latest(PageLocation place, @Nullable Changeset latest);

  static native TemplateInstance file(
      String heading,
      PageLocation place,
      List<Ref> refs,
      TreeEntry entry,
      @Nullable Sid sid,
      Listing listing,
      String next);

  static native TemplateInstance history(
      PageLocation place, List<Ref> refs, boolean ofFile, ListPage<ChangelogEntry> changesets);

  static native TemplateInstance graph(
      PageLocation place, List<Ref> refs, Graph graph, String next);

  static native TemplateInstance changeset(
      PageLocation place,
      ChangelogEntry changeset,
      String digest,
      Changeset.@Nullable Source source,
      int skip,
      ListPage<Diff> diffs);

  static native TemplateInstance refs(PageLocation place, ListPage<Ref> refs);

  static native TemplateInstance locks(PageLocation place, ListPage<Lock> locks);

  static native TemplateInstance record(PageLocation place, ListPage<EndedLock> ended);

  static native TemplateInstance changelog(
      PageLocation place, String search, ListPage<ChangelogEntry> entries);
}
