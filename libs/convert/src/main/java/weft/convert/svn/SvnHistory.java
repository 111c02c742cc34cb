package weft.convert.svn;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileVisitor;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import weft.convert.Content;
import weft.convert.Conversion;
import weft.convert.Program;
import weft.convert.Remarks;
import weft.convert.SourceHistory;
import weft.convert.SourceKind;
import weft.model.PathPatterns;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.protocol.Problem;
import weft.scratch.Scratch;

/** A Subversion repository's revisions, as a trunk, branches and tags. */
public final class SvnHistory implements SourceHistory {
  static final String NEEDS_SUBVERSION =
      "install Subversion, or import a dump that was made elsewhere";

  private final SvnRepository repository;
  private final SvnLayout.Stated stated;
  private final Remarks remarks;
  private final Scratch scratch;
  private final Map<RefName, String> live = new LinkedHashMap<>();
  private long last;
  private @Nullable SvnServer server;

  /** The dump is read at once. {@code workFolder} gets all of its contents, unpacked. */
  private SvnHistory(SvnLayout.Stated stated, Path workFolder, Remarks remarks, Scratch scratch)
      throws IOException {
    repository = new SvnRepository(workFolder, scratch);
    this.stated = stated;
    this.remarks = remarks;
    this.scratch = scratch;
  }

  /** {@code name} is what messages call the dump. {@code workFolder} gets all of its contents. */
  public static SvnHistory ofDump(
      InputStream dump,
      String name,
      SvnLayout.Stated layout,
      Path workFolder,
      Remarks remarks,
      Scratch scratch)
      throws IOException {
    return new SvnHistory(layout, workFolder, remarks, scratch).load(new DumpInput(dump), name);
  }

  /** {@code address} is a repository's directory, or a URL. */
  public static SvnHistory ofRepository(
      String address, SvnLayout.Stated layout, Path workFolder, Remarks remarks, Scratch scratch)
      throws IOException {
    SvnServer server = SourceKind.isUrl(address) ? SvnServer.at(address) : null;
    ProcessBuilder command =
        server != null
            ? new ProcessBuilder("svnrdump", "dump", "--quiet", "--non-interactive", "--", address)
            : new ProcessBuilder("svnadmin", "dump", "--quiet", "--", address);
    try (Program program = new Program(command, NEEDS_SUBVERSION)) {
      DumpInput dump = new DumpInput(program.output());
      try {
        SvnHistory history = new SvnHistory(layout, workFolder, remarks, scratch);
        history.server = server;
        return history.load(dump, "the dump of " + address);
      } finally {
        // If the program failed, its own words say more than that the dump is cut short.
        if (dump.hasEnded()) {
          program.requireSuccess();
        }
      }
    }
  }

  private SvnHistory load(DumpInput dump, String name) throws IOException {
    try {
      new DumpLoader(dump, repository, remarks).load(name);
      last = repository.revisions.isEmpty() ? 0 : repository.revisions.getLast().number();
      return this;
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  @Override
  public void convert(Conversion project) throws IOException {
    requireRelated(project);
    SvnLayout layout = SvnLayout.of(stated, project.trunkName(), repository.tree, last);
    SvnLayouts layouts = new SvnLayouts(layout, repository);
    SvnBranches branches = new SvnBranches(repository, layouts, project, remarks, scratch);
    project.nameTrunk("/" + layout.trunk());
    branches.addRevisions(stated.trunk() != null);
    if (project.revisionOf(RefName.TRUNK) == null) {
      throw Problem.Kind.INVALID.because(
          "no revision of the repository changes /" + layout.trunk(),
          "name the trunk's folder with --trunk");
    }
    for (String root : layout.rootsIn("", repository.tree, last)) {
      RefName branch = project.branchNamed("/" + root);
      if (branch != null && branches.lastRevisionOf(branch) <= last) {
        live.put(branch, root);
      }
    }
    branches.addTags(last);
    noteProperties(layout);
    project.neverMerge(SvnNode.NEEDS_LOCK, needingLocks(layout.trunk()));
    if (server != null && repository.tree.isFolder(last, layout.trunk())) {
      long first = server.firstRevision(layout.trunk(), last);
      if (first < layouts.firstRevision()) {
        remarks.leaveOut(
            "/" + layout.trunk(),
            "its history from r"
                + first
                + " to r"
                + (layouts.firstRevision() - 1)
                + " is outside this URL; import "
                + server.root()
                + " with --trunk "
                + layout.trunk()
                + ", under another name");
      }
    }
  }

  /** One pattern for an ending whose files all need a lock, and otherwise one for each file. */
  private List<String> needingLocks(String trunk) throws IOException {
    SortedMap<String, List<String>> byEnding = new TreeMap<>();
    Set<String> mixed = new HashSet<>(Set.of(""));
    repository.tree.walk(
        last,
        trunk,
        (place, node) -> {
          String ending =
              place.lastIndexOf('.') > place.lastIndexOf('/')
                  ? place.substring(place.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT)
                  : "";
          if (node != null && node.needsLock()) {
            byEnding
                .computeIfAbsent(ending, _ -> new ArrayList<>())
                .add(PathPatterns.quote(SvnRepository.below(trunk, place)));
          } else {
            mixed.add(ending);
          }
        });
    List<String> patterns = new ArrayList<>();
    byEnding.forEach(
        (ending, paths) ->
            patterns.addAll(
                mixed.contains(ending)
                    ? paths
                    : List.of("*." + PathPatterns.quote(ending).substring(1))));
    return patterns;
  }

  private void requireRelated(Conversion project) {
    boolean related = false;
    for (SvnRepository.Revision revision : repository.revisions) {
      for (Conversion.Imported earlier : project.changesetsOf(revision.commit().revision())) {
        project.requireRelated(earlier.time().equals(revision.commit().time()));
        related = true;
      }
    }
    project.requireRelated(related);
  }

  private void noteProperties(SvnLayout layout) {
    for (SvnRepository.PropertyUse use : repository.otherProperties) {
      if (layout.rootOf(use.path()) == null) {
        continue;
      }
      switch (use.name()) {
        case "svn:externals" ->
            remarks.leaveOut(
                "/" + use.path(),
                "it has svn:externals; import what they name as projects of their own");
        case "svn:keywords" ->
            remarks.count(use.path(), "path", "with svn:keywords, which Weft does not expand");
        case "svn:eol-style" ->
            remarks.count(
                use.path(),
                "path",
                "with svn:eol-style; Weft keeps the repository's line ends on every system");
        case "svn:mergeinfo" ->
            remarks.count(
                use.path(),
                "path",
                "with svn:mergeinfo; Weft's first merge of a branch starts where that branch was copied");
        default ->
            remarks.count(
                use.path(),
                "path",
                "with the property " + use.name() + ", which Weft does not keep");
      }
    }
  }

  @Override
  public void copy(Content content, OutputStream out) throws IOException {
    repository.contents.open(content).transferTo(out);
  }

  @Override
  public Set<RefName> liveBranches() {
    return live.keySet();
  }

  @Override
  public void forEachFile(RefName branch, FileVisitor visitor) throws IOException {
    String root = requireNonNull(live.get(branch));
    repository.forEachFile(
        last,
        root,
        (place, mode, content) -> {
          ProjectPath path = remarks.pathOf(SvnRepository.below(root, place));
          if (path != null && content != null) {
            visitor.visit(path, mode, content.sha256());
          }
        },
        folder -> {
          if (!folder.equals(root)) {
            remarks.note(
                SvnRepository.below(root, folder),
                "it is an empty folder, and Weft keeps only files");
          }
        });
  }

  @Override
  public void close() throws IOException {
    repository.close();
  }
}
