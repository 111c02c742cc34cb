package weft.history.rules;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.objects.StoredObject;
import weft.history.projects.BranchTree;
import weft.history.projects.Contents;
import weft.history.projects.Part;
import weft.history.projects.Positions;
import weft.history.projects.ProjectTables;
import weft.history.projects.ProjectWriter;
import weft.history.projects.StoredRevision;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.history.FileRules;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSettings;
import weft.protocol.history.Ref;
import weft.protocol.locks.EditQuestion;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockTarget;
import weft.sccs.SFile;
import weft.sccs.Settings;
import weft.sccs.edit.Rewrite;
import weft.service.database.Database;

/** Reads and changes rules, and says what they mean for a lock. */
@Singleton
public final class Rules {
  private final Database database;
  private final ObjectStore objects;

  public Rules(Database database, ObjectStore objects) {
    this.database = database;
    this.objects = objects;
  }

  /** Refuses now what the check-in would refuse after the work is done. */
  public List<LockTarget> lockTargets(EditQuestion question) throws IOException {
    try (Lease lease = objects.lease()) {
      Edits edits =
          database.read(sql -> Edits.of(new ProjectTables(sql, question.project()), question));
      List<LockTarget> targets = new ArrayList<>();
      for (ProjectPath path : question.paths()) {
        TreeEntry entry = edits.entries.get(path);
        if (entry == null) {
          targets.add(new LockTarget(path, 0, Lock.Reach.EXCLUSIVE));
          continue;
        }
        StoredRevision revision = requireNonNull(edits.revisions.get(path));
        SFile file = Contents.header(revision, lease);
        int release = revision.sid().release();
        edits.check.requireListed(path, file);
        RuleCheck.requireOpen(
            path,
            file,
            question.branch().equals(RefName.TRUNK)
                ? RuleCheck.nextRelease(file, release)
                : release);
        Lock.Reach ofText =
            edits.joint || FileRulebook.of(file).joint() ? Lock.Reach.JOINT : Lock.Reach.EXCLUSIVE;
        targets.add(
            new LockTarget(
                entry.path(),
                entry.history(),
                edits.policies.canMerge(entry) ? ofText : Lock.Reach.ALL_BRANCHES));
      }
      return targets;
    }
  }

  /**
   * What the database says of the paths. Their s-files are read afterwards, which may wait for
   * memory.
   */
  private record Edits(
      Map<ProjectPath, TreeEntry> entries,
      Map<ProjectPath, StoredRevision> revisions,
      RuleCheck check,
      PolicyChecks policies,
      boolean joint) {
    static Edits of(ProjectTables tables, EditQuestion question) {
      Positions positions = tables.positions();
      BranchTree tree = tables.tree(positions.tip(question.branch()));
      PolicyChecks policies =
          new PolicyChecks(tables, positions, question.branch(), question.administrator());
      policies.requireOpen();
      policies.requirePermitted();
      Map<ProjectPath, TreeEntry> entries = new HashMap<>(tree.lookUp(question.paths()));
      for (ProjectPath path : question.paths()) {
        if (!entries.containsKey(path)) {
          tree.clashWith(path, other -> other.composed().equals(path.composed()))
              .flatMap(tree::entry)
              .ifPresent(entry -> entries.put(path, entry));
        }
      }
      if (question.editing()) {
        policies.requireNewest(entries.values());
      }
      Map<ProjectPath, StoredRevision> revisions = new HashMap<>();
      entries.forEach(
          (path, entry) -> revisions.put(path, tables.requireRevision(entry.revision())));
      return new Edits(
          entries,
          revisions,
          new RuleCheck(tables, question.user()),
          policies,
          tables.settings().joint());
    }
  }

  public FileRules of(ProjectName project, ProjectPath path, @Nullable String at)
      throws IOException {
    try (Lease lease = objects.lease()) {
      return FileRulebook.of(
          Contents.header(new Contents(database).find(project, path, at, null), lease));
    }
  }

  /** Rewrites each s-file of the history that a branch's tip is in, so the rules hold on all. */
  public FileRules change(
      ProjectName project, String user, ProjectPath path, @Nullable String at, FileRules rules)
      throws IOException {
    try (Lease lease = objects.lease()) {
      Tips tips = database.read(sql -> Tips.of(new ProjectTables(sql, project), path, at));
      Map<Part, StoredObject> rewritten = new HashMap<>();
      for (StoredRevision revision : tips.revisions()) {
        SFile file = Contents.checkedSFile(revision, lease);
        Settings settings = FileRulebook.with(file, rules);
        if (!rewritten.containsKey(revision.part()) && !FileRulebook.of(file).equals(rules)) {
          Path target = lease.newScratchFile();
          Rewrite.settings(file, settings, target);
          Contents.requireIn(target, revision.sid(), revision.sha256());
          rewritten.put(revision.part(), lease.stage(target));
        }
      }
      lease.publish();
      if (!rewritten.isEmpty()) {
        database.update(
            sql -> {
              ProjectTables tables = new ProjectTables(sql, project);
              ProjectWriter writer = new ProjectWriter(sql, project);
              Project head = tables.lockOpenHead();
              if (!tips.equals(Tips.of(tables, path, at))
                  || !rewritten.entrySet().stream()
                      .allMatch(part -> writer.swap(part.getKey(), part.getValue()))) {
                throw Problem.Kind.OUTDATED.because(
                    path + " was checked in while its rules were being changed", "try again");
              }
              writer.commit(
                  head,
                  new Changeset.Heading(
                      tips.branch(), user, Instant.now(), "Change the rules of " + path, null),
                  List.of(new Changeset.Change(Changeset.Kind.RULES, tips.entry(), null)),
                  null);
            });
      }
    }
    return of(project, path, at);
  }

  public ProjectSettings change(ProjectName project, String user, ProjectSettings settings) {
    return database.write(
        sql -> {
          ProjectTables tables = new ProjectTables(sql, project);
          Project head = tables.lockOpenHead();
          if (!tables.settings().equals(settings)) {
            ProjectWriter writer = new ProjectWriter(sql, project);
            writer.set(settings);
            writer.commit(
                head,
                new Changeset.Heading(
                    RefName.TRUNK,
                    user,
                    Instant.now(),
                    (settings.joint() ? "Allow" : "End") + " joint editing of text files",
                    null),
                List.of(),
                null);
          }
          return settings;
        });
  }

  /** A file, and the revisions of its history that stand on some branch. */
  private record Tips(RefName branch, TreeEntry entry, Set<StoredRevision> revisions) {
    static Tips of(ProjectTables tables, ProjectPath path, @Nullable String at) {
      Positions positions = tables.positions();
      Position position = positions.resolve(at);
      TreeEntry entry = tables.tree(position).require(path);
      Stream<RefName> branches =
          positions.refs(Long.MAX_VALUE, Integer.MAX_VALUE).stream()
              .filter(ref -> ref.kind() == Ref.Kind.BRANCH)
              .map(Ref::name);
      Stream<TreeEntry> standing =
          Stream.concat(Stream.of(RefName.TRUNK), branches)
              .flatMap(
                  branch -> tables.tree(positions.tip(branch)).ofHistory(entry.history()).stream());
      return new Tips(
          position.branch(),
          entry,
          Stream.concat(Stream.of(entry), standing)
              .map(each -> tables.requireRevision(each.revision()))
              .collect(Collectors.toSet()));
    }
  }
}
