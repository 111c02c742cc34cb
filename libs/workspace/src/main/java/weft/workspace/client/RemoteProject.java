package weft.workspace.client;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.chunks.Meter;
import weft.client.ArchiveClient;
import weft.client.Endpoint;
import weft.client.GatewayClient;
import weft.client.HistoryClient;
import weft.client.LockClient;
import weft.client.Pages;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.Policies;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.Limits;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.archive.KeptArchive;
import weft.protocol.history.Blame;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.Digests;
import weft.protocol.history.FileRules;
import weft.protocol.history.Matches;
import weft.protocol.history.NewRef;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSettings;
import weft.protocol.history.ProjectSize;
import weft.protocol.history.Ref;
import weft.protocol.history.Revision;
import weft.protocol.history.Stash;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeChanges;
import weft.protocol.history.TreeLookup;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Eviction;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.scratch.Scratch;
import weft.scratch.Sequences;

/**
 * One project on a server. Every call may throw a {@link ProblemException}. An {@code at} is as
 * {@link Position} describes it, and null means the trunk. Streams fetch their pages as they are
 * read.
 */
public final class RemoteProject {
  private static final int PAGE = 200;

  final HistoryClient history;
  private final ProjectName name;

  RemoteProject(Endpoint gateway, ProjectName name) {
    history = new HistoryClient(gateway);
    this.name = name;
  }

  /** Writes a bundle's files. */
  @FunctionalInterface
  public interface Packer {
    void pack(BundleWriter bundle) throws IOException;
  }

  /** Takes one file of a bundle. */
  @FunctionalInterface
  public interface Unpacker {
    void unpack(BundleReader.Entry entry) throws IOException;
  }

  public ProjectName name() {
    return name;
  }

  /** For routes that no workspace needs. */
  public HistoryClient history() {
    return history;
  }

  public Project head() {
    return history.project(name);
  }

  /** The project that had this name before it was renamed. */
  public Optional<RemoteProject> renamed() {
    try {
      return Optional.of(
          new RemoteProject(
              history.endpoint(), new GatewayClient(history.endpoint()).formerName(name).name()));
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.NOT_FOUND)) {
        return Optional.empty();
      }
      throw e;
    }
  }

  /** Newest first. */
  public Stream<Stash> stashes() {
    return Pages.stream(Stash::number, before -> history.stashes(name, before, PAGE));
  }

  public ProjectSize size() {
    return history.projectSize(name);
  }

  public RemoteChunks chunks() {
    return new RemoteChunks(history, name);
  }

  public Position position(@Nullable String at) {
    return history.position(name, at);
  }

  public List<Position> mergeBases(List<Position> into, Position from) {
    return history.mergeBases(
        name, into.stream().map(Position::pinned).collect(Collectors.joining(",")), from.pinned());
  }

  /** All of its pages, at one changeset. */
  public Tree tree(@Nullable String at) {
    Tree first = treePage(at, null, Limits.TREE_PAGE);
    List<TreeEntry> entries = new ArrayList<>(first.entries());
    for (Tree page = first; page.more(); ) {
      page = treePage(first.position().pinned(), entries.getLast().path(), Limits.TREE_PAGE);
      entries.addAll(page.entries());
    }
    return new Tree(first.position(), entries, false);
  }

  /**
   * The paths that may differ between that changeset of {@code at}'s branch and {@code at}. All of
   * its pages.
   */
  public TreeChanges treeSince(@Nullable String at, long since) {
    TreeChanges page = history.treeChanges(name, at, since, null);
    Position position = page.position();
    List<TreeEntry> entries = new ArrayList<>(page.entries());
    List<ProjectPath> removed = new ArrayList<>(page.removed());
    while (page.next() != null) {
      page = history.treeChanges(name, position.pinned(), since, page.next());
      entries.addAll(page.entries());
      removed.addAll(page.removed());
    }
    return new TreeChanges(position, entries, removed, null);
  }

  public Tree lookUp(@Nullable String at, List<ProjectPath> paths) {
    return history.lookUp(name, new TreeLookup(at, paths));
  }

  /** The same as {@link #tree}, a page at a time. */
  public Tree treePage(@Nullable String at, @Nullable ProjectPath after, int limit) {
    return history.tree(name, at, after, limit, null);
  }

  public Digests digests(long after) {
    return history.digests(name, after);
  }

  public Changeset changeset(long number) {
    return history.changeset(name, number);
  }

  /** Of all branches, newest first. */
  public Stream<Changeset> log(@Nullable ProjectPath path) {
    return log(path, null, null);
  }

  /** Newest first: what led to {@code at} but not to {@code since}. Without them, everything. */
  public Stream<Changeset> log(
      @Nullable ProjectPath path, @Nullable String at, @Nullable String since) {
    return log(path, at, since, null, null, Long.MAX_VALUE);
  }

  /** The same, but only those with that author and comment, and no more than {@code most}. */
  public Stream<Changeset> log(
      @Nullable ProjectPath path,
      @Nullable String at,
      @Nullable String since,
      @Nullable String author,
      @Nullable String comment,
      long most) {
    int limit = (int) Math.min(PAGE, most);
    Scratch scratch = Scratch.onDisk();
    return Pages.stream(
            Changeset::number,
            before ->
                history.changesets(name, null, before, limit, path, at, since, author, comment))
        .limit(most)
        .map(
            changeset ->
                changeset.more() ? withAllChanges(changeset, path, at, scratch) : changeset)
        .onClose(scratch::close);
  }

  /**
   * Those of all branches up to that one, oldest first. Long lists of changes go to {@code
   * scratch}.
   */
  public Iterable<Changeset> logUpTo(long last, Scratch scratch) {
    return Sequences.map(
        Sequences.<Changeset>paged(
            before ->
                history.changesets(
                    name,
                    before == null ? 0 : before.number(),
                    last + 1,
                    Limits.PAGE,
                    null,
                    null,
                    null,
                    null,
                    null)),
        changeset -> changeset.more() ? withAllChanges(changeset, null, null, scratch) : changeset);
  }

  private Changeset withAllChanges(
      Changeset changeset, @Nullable ProjectPath path, @Nullable String at, Scratch scratch) {
    List<Changeset.Change> all = scratch.list(Changeset.Change.class);
    try (Stream<Changeset.Change> changes = history.changes(name, changeset.number(), path, at)) {
      changes.forEachOrdered(all::add);
    }
    return changeset.with(all, false);
  }

  /** A file's revisions on all branches, newest first. */
  public Stream<Revision> revisions(ProjectPath path, @Nullable String at) {
    return Pages.stream(
        Revision::changeset, before -> history.revisions(name, path, at, before, Limits.PAGE));
  }

  public Blame blame(ProjectPath path, @Nullable String at, @Nullable Sid sid) {
    return history.blame(name, path, at, sid);
  }

  /** Branches and tags, newest first. */
  public Stream<Ref> refs() {
    return Pages.stream(Ref::number, before -> history.refs(name, before, Limits.PAGE));
  }

  public Ref addRef(NewRef ref) {
    return history.addRef(name, ref);
  }

  public FileRules rules(ProjectPath path, @Nullable String at) {
    return history.rules(name, path, at);
  }

  public void setRules(ProjectPath path, @Nullable String at, FileRules rules) {
    history.changeRules(name, path, at, rules);
  }

  public Policies policies() {
    return history.policies(name);
  }

  /** The lines that match, at or below {@code path}. */
  public Stream<Matches.Line> grep(
      String pattern, boolean ignoreCase, @Nullable ProjectPath path, @Nullable String at) {
    Matches first = history.grep(name, pattern, ignoreCase, path, at, null, 0);
    String same = first.position().pinned();
    return Stream.iterate(
            Optional.of(first),
            Optional::isPresent,
            page ->
                page.map(Matches::next)
                    .map(
                        next ->
                            history.grep(
                                name, pattern, ignoreCase, path, same, next.path(), next.line())))
        .flatMap(page -> page.orElseThrow().lines().stream());
  }

  public List<Lock> evict(Eviction eviction) {
    return new LockClient(history.endpoint()).evict(name, eviction).locks();
  }

  public ProjectSettings settings() {
    return history.settings(name);
  }

  public void setSettings(ProjectSettings settings) {
    history.changeSettings(name, settings);
  }

  public List<KeptArchive> copies() {
    return archiveService().copies(name, KeptArchive.SHOWN);
  }

  /** Newest first. */
  public Stream<ChangelogEntry> changelog() {
    return Pages.stream(
        ChangelogEntry::changeset,
        before -> archiveService().changelogEntries(name, null, before, PAGE));
  }

  public void changelogText(OutputStream out) throws IOException {
    try (InputStream in = body(archiveService().changelog(name))) {
      in.transferTo(out);
    }
  }

  /** What it wrote counts only if it returns. */
  public void cat(ProjectPath path, @Nullable String at, @Nullable Sid sid, OutputStream out)
      throws IOException {
    download(history.content(name, path, at, sid), path, out);
  }

  /** The s-file that holds a revision. What it wrote counts only if it returns. */
  public void sfile(ProjectPath path, @Nullable String at, @Nullable Sid sid, OutputStream out)
      throws IOException {
    download(history.sFile(name, path, at, sid), path, out);
  }

  private static void download(Payload reply, ProjectPath path, OutputStream out)
      throws IOException {
    try (InputStream in = body(reply)) {
      if (!reply.sha256().equals(Optional.of(Sha256.copy(in, out)))) {
        throw new IOException("what the server sent for " + path + " does not match its SHA-256");
      }
    }
  }

  /** Hands over each revision in turn. The unpacker checks it against its entry's name. */
  public void contents(List<RevisionId> revisions, Unpacker unpacker) throws IOException {
    for (List<RevisionId> part : parts(revisions)) {
      unpack(history.contents(name, new ContentRequest(part)), unpacker);
    }
  }

  /** Like {@link #contents}, with the SCCS keywords expanded. */
  public void expanded(String at, List<ProjectPath> paths, Unpacker unpacker) throws IOException {
    for (List<ProjectPath> part : parts(paths)) {
      unpack(history.expanded(name, new TreeLookup(at, part)), unpacker);
    }
  }

  /** Of all branches, oldest first. */
  public List<Lock> locks() {
    List<Lock> locks = new ArrayList<>();
    List<Lock> page;
    do {
      page =
          lockService().locks(name, locks.isEmpty() ? null : locks.getLast().number(), Limits.PAGE);
      locks.addAll(page);
    } while (page.size() == Limits.PAGE);
    return locks;
  }

  /** The locks that have ended, the last first. Each filter may be null. */
  public Stream<EndedLock> lockRecord(
      @Nullable ProjectPath path, @Nullable UUID workspace, EndedLock.@Nullable End end) {
    return Pages.stream(
        EndedLock::number,
        before -> lockService().endedLocks(name, path, workspace, end, before, PAGE));
  }

  public List<Lock> lock(LockRequest request) {
    return lockService().lock(name, request).locks();
  }

  public List<Lock> release(LockRequest request) {
    return lockService().unlock(name, request).locks();
  }

  public Changeset checkIn(Path scratch, Packer packer) throws IOException {
    return upload(scratch, 0, new Meter(), packer, bundle -> history.checkIn(name, bundle));
  }

  void export(Unpacker unpacker) throws IOException {
    unpack(history.export(name), unpacker);
  }

  /** Packs first, so that a local failure sends nothing. */
  public static <T> T upload(
      Path scratch, long bytes, Meter meter, Packer packer, Function<Payload, T> route)
      throws IOException {
    try (PackedBundle bundle = PackedBundle.of(scratch, bytes, packer)) {
      return route.apply(bundle.payload(meter));
    }
  }

  private LockClient lockService() {
    return new LockClient(history.endpoint());
  }

  private ArchiveClient archiveService() {
    return new ArchiveClient(history.endpoint());
  }

  private static void unpack(Payload reply, Unpacker unpacker) throws IOException {
    try (InputStream in = body(reply)) {
      BundleReader bundle = new BundleReader(in);
      for (var entry = bundle.next(); entry != null; entry = bundle.next()) {
        unpacker.unpack(entry);
      }
    }
  }

  private static <T> List<List<T>> parts(List<T> items) {
    return items.stream().gather(Gatherers.windowFixed(Limits.FILES_PER_REQUEST)).toList();
  }

  /** Tells a reply that broke off from a local file that failed. */
  static InputStream body(Payload reply) {
    return new FilterInputStream(reply.stream()) {
      @Override
      public int read(byte[] bytes, int offset, int length) {
        try {
          return in.read(bytes, offset, length);
        } catch (IOException e) {
          throw Problem.Kind.UNAVAILABLE.because(
              "the server's reply broke off",
              "try again; if it happens again, the services' logs name the cause");
        }
      }
    };
  }
}
