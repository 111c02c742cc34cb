package weft.gateway.browse;

import io.quarkus.qute.CheckedTemplate;
import io.quarkus.qute.TemplateInstance;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.accounts.Member;
import weft.protocol.accounts.Role;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.archive.KeptArchive;
import weft.protocol.history.Comparison;
import weft.protocol.history.Folder;
import weft.protocol.history.Project;
import weft.protocol.history.Ref;
import weft.protocol.history.Stash;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;

/** The pages' templates, which the build checks against these parameters. */
@CheckedTemplate(basePath = "browse")
final class Templates {
  private Templates() {}

  static native TemplateInstance projects(ListPage<Project> projects, Map<ProjectName, Role> roles);

  static native TemplateInstance tree(
      PageLocation place,
      List<Ref> refs,
      Folder folder,
      String next,
      @Nullable Changeset latest,
      Map<ProjectPath, String> holders,
      @Nullable Readme readme);

  static native TemplateInstance latest(PageLocation place, @Nullable Changeset latest);

  static native TemplateInstance file(
      String heading,
      PageLocation place,
      List<Ref> refs,
      TreeEntry entry,
      @Nullable Sid sid,
      @Nullable String image,
      @Nullable List<Lock> locks,
      Listing listing,
      String previous,
      String next);

  static native TemplateInstance history(
      PageLocation place, List<Ref> refs, boolean ofFile, ListPage<ChangelogEntry> changesets);

  static native TemplateInstance graph(
      PageLocation place, List<Ref> refs, Graph graph, String next);

  static native TemplateInstance changeset(
      PageLocation place,
      ChangelogEntry changeset,
      Changeset whole,
      List<PageLocation.Link> files,
      String moreFiles,
      @Nullable List<KeptArchive> copies,
      DiffPage diffs);

  static native TemplateInstance compare(
      PageLocation place,
      List<Ref> refs,
      String from,
      String to,
      @Nullable Comparison comparison,
      DiffPage diffs);

  static native TemplateInstance stashes(PageLocation place, ListPage<Stash> stashes);

  static native TemplateInstance stash(
      PageLocation place, Stash stash, boolean mayDrop, DiffPage diffs);

  static native TemplateInstance search(
      String heading,
      PageLocation place,
      List<Ref> refs,
      String search,
      boolean regex,
      String results,
      SearchPages.@Nullable Found found);

  static native TemplateInstance refs(PageLocation place, ListPage<Ref> refs);

  static native TemplateInstance locks(PageLocation place, String search, ListPage<Lock> locks);

  static native TemplateInstance record(PageLocation place, ListPage<EndedLock> ended);

  static native TemplateInstance changelog(
      PageLocation place, String search, ListPage<ChangelogEntry> entries);

  static native TemplateInstance work(
      PageLocation place, WorkPages.Work work, boolean requiresMrs, UUID id, boolean download);

  static native TemplateInstance add(PageLocation place, boolean requiresMrs, UUID id);

  static native TemplateInstance settings(
      PageLocation place,
      Policies policies,
      boolean joint,
      boolean mayChange,
      List<Member> members);
}
