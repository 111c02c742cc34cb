package weft.workspace.client;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Gatherers;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Blame;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.Digests;
import weft.protocol.history.FileRules;
import weft.protocol.history.NewRef;
import weft.protocol.history.Position;
import weft.protocol.history.Project;
import weft.protocol.history.ProjectSettings;
import weft.protocol.history.Ref;
import weft.protocol.history.Revision;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeLookup;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.Locks;

/**
 * One project on a server. Every call may throw a {@link ProblemException}. An {@code at} is as
 * {@link Position} describes it, and null means the trunk. Streams fetch their pages as they are
 * read.
 */
public final class RemoteProject {
  private static final int PAGE = 200;

  final HttpApi api;
  final String route;
  private final ProjectName name;

  RemoteProject(HttpApi api, ProjectName name) {
    this.api = api;
    this.name = name;
    route = "/api/v1/projects/" + name;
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

  public Project head() {
    return api.get(route, Project.class);
  }

  public Position position(@Nullable String at) {
    return api.get(target("position", "at", at), Position.class);
  }

  public List<Position> mergeBases(List<Position> into, Position from) {
    return api.list(
        target(
            "merge-base",
            "into",
            into.stream().map(Position::pinned).collect(Collectors.joining(",")),
            "from",
            from.pinned()),
        Position.class);
  }

  /** All of its pages, at one changeset. */
  public Tree tree(@Nullable String at) {
    Tree first = api.get(target("tree", "at", at, "limit", Limits.TREE_PAGE), Tree.class);
    List<TreeEntry> entries = new ArrayList<>(first.entries());
    for (Tree page = first; page.more(); ) {
      page =
          api.get(
              target(
                  "tree",
                  "at",
                  first.position().pinned(),
                  "after",
                  entries.getLast().path(),
                  "limit",
                  Limits.TREE_PAGE),
              Tree.class);
      entries.addAll(page.entries());
    }
    return new Tree(first.position(), entries, false);
  }

  public Tree lookUp(@Nullable String at, List<ProjectPath> paths) {
    return api.post(route + "/tree/lookup", new TreeLookup(at, paths), Tree.class);
  }

  public Digests digests(long after) {
    return api.get(target("digests", "after", after), Digests.class);
  }

  public Changeset changeset(long number) {
    return api.get(route + "/changesets/" + number, Changeset.class);
  }

  /** Of all branches, newest first. */
  public Stream<Changeset> log(@Nullable ProjectPath path) {
    return log(path, null, null);
  }

  /** Newest first: what led to {@code at} but not to {@code since}. Without them, everything. */
  public Stream<Changeset> log(
      @Nullable ProjectPath path, @Nullable String at, @Nullable String since) {
    return log(path, at, since, Long.MAX_VALUE);
  }

  /** The same, but it asks for no more than {@code most}. */
  public Stream<Changeset> log(
      @Nullable ProjectPath path, @Nullable String at, @Nullable String since, long most) {
    return paged(
            before ->
                target(
                    "changesets",
                    "path",
                    path,
                    "at",
                    at,
                    "since",
                    since,
                    "limit",
                    Math.min(PAGE, most),
                    "before",
                    before),
            Changeset.class,
            Changeset::number)
        .limit(most);
  }

  /** A file's revisions on all branches, newest first. */
  public Stream<Revision> revisions(ProjectPath path, @Nullable String at) {
    return paged(
        before ->
            target("revisions", "path", path, "at", at, "limit", Limits.PAGE, "before", before),
        Revision.class,
        Revision::changeset);
  }

  public Blame blame(ProjectPath path, @Nullable String at, @Nullable Sid sid) {
    return api.get(target("blame", "path", path, "at", at, "sid", sid), Blame.class);
  }

  /** Branches and tags, newest first. */
  public Stream<Ref> refs() {
    return paged(
        before -> target("refs", "limit", Limits.PAGE, "before", before), Ref.class, Ref::number);
  }

  public Ref addRef(NewRef ref) {
    return api.post(route + "/refs", ref, Ref.class);
  }

  public FileRules rules(ProjectPath path, @Nullable String at) {
    return api.get(target("rules", "path", path, "at", at), FileRules.class);
  }

  public void setRules(ProjectPath path, @Nullable String at, FileRules rules) {
    api.post(target("rules", "path", path, "at", at), rules);
  }

  public ProjectSettings settings() {
    return api.get(route + "/settings", ProjectSettings.class);
  }

  public void setSettings(ProjectSettings settings) {
    api.post(route + "/settings", settings);
  }

  /** Newest first. */
  public Stream<ChangelogEntry> changelog() {
    return paged(
        before -> target("changelog/entries", "limit", PAGE, "before", before),
        ChangelogEntry.class,
        ChangelogEntry::changeset);
  }

  public void changelogText(OutputStream out) throws IOException {
    try (InputStream in = body(api.open(route + "/changelog"))) {
      in.transferTo(out);
    }
  }

  /** What it wrote counts only if it returns. */
  public void cat(ProjectPath path, @Nullable String at, @Nullable Sid sid, OutputStream out)
      throws IOException {
    download(target("content", "path", path, "at", at, "sid", sid), path, out);
  }

  /** The s-file that holds a revision. What it wrote counts only if it returns. */
  public void sfile(ProjectPath path, @Nullable String at, @Nullable Sid sid, OutputStream out)
      throws IOException {
    download(target("sfile", "path", path, "at", at, "sid", sid), path, out);
  }

  private void download(String target, ProjectPath path, OutputStream out) throws IOException {
    var reply = api.open(target);
    try (InputStream in = body(reply)) {
      if (!reply
          .headers()
          .firstValue(HttpApi.SHA256_HEADER)
          .equals(Optional.of(Sha256.copy(in, out)))) {
        throw new IOException("what the server sent for " + path + " does not match its SHA-256");
      }
    }
  }

  /** Hands over each revision in turn. The unpacker checks it against its entry's name. */
  public void contents(List<RevisionId> revisions, Unpacker unpacker) throws IOException {
    for (List<RevisionId> part : parts(revisions)) {
      unpack(api.open(route + "/contents", new ContentRequest(part)), unpacker);
    }
  }

  /** Like {@link #contents}, with the SCCS keywords expanded. */
  public void expanded(String at, List<ProjectPath> paths, Unpacker unpacker) throws IOException {
    for (List<ProjectPath> part : parts(paths)) {
      unpack(api.open(route + "/expanded", new TreeLookup(at, part)), unpacker);
    }
  }

  /** Of all branches, oldest first. */
  public List<Lock> locks() {
    return paged(
            after -> target("locks", "limit", Limits.PAGE, "after", after),
            Lock.class,
            Lock::number)
        .toList();
  }

  /** The locks that have ended, the last first. Each filter may be null. */
  public Stream<EndedLock> lockRecord(
      @Nullable ProjectPath path, @Nullable UUID workspace, EndedLock.@Nullable End end) {
    return paged(
        before ->
            target(
                "locks/record",
                "path",
                path,
                "workspace",
                workspace,
                "end",
                end,
                "limit",
                PAGE,
                "before",
                before),
        EndedLock.class,
        EndedLock::number);
  }

  public List<Lock> lock(LockRequest request) {
    return api.post(route + "/locks", request, Locks.class).locks();
  }

  public List<Lock> release(LockRequest request) {
    return api.post(route + "/locks/release", request, Locks.class).locks();
  }

  public Changeset checkIn(Path scratch, Packer packer) throws IOException {
    return upload(route + "/checkins", scratch, packer, Changeset.class);
  }

  void export(Unpacker unpacker) throws IOException {
    unpack(api.open(route + "/export"), unpacker);
  }

  /** Packs first, so that a local failure sends nothing. */
  <T> T upload(String target, Path scratch, Packer packer, Class<T> reply) throws IOException {
    Path file = Files.createTempFile(scratch, "weft-", ".tar");
    try {
      try (OutputStream out = Files.newOutputStream(file)) {
        BundleWriter bundle = new BundleWriter(out);
        packer.pack(bundle);
        bundle.finish();
      }
      return api.upload(target, HttpRequest.BodyPublishers.ofFile(file), reply);
    } finally {
      Files.deleteIfExists(file);
    }
  }

  static void unpack(HttpResponse<InputStream> reply, Unpacker unpacker) throws IOException {
    try (InputStream in = body(reply)) {
      BundleReader bundle = new BundleReader(in);
      for (var entry = bundle.next(); entry != null; entry = bundle.next()) {
        unpacker.unpack(entry);
      }
    }
  }

  /** {@code query} is names and values in turn; a null value leaves its name out. */
  String target(String resource, @Nullable Object... query) {
    StringJoiner target =
        new StringJoiner("&", route + "/" + resource + "?", "")
            .setEmptyValue(route + "/" + resource);
    for (int n = 0; n < query.length; n += 2) {
      Object value = query[n + 1];
      if (value != null) {
        target.add(query[n] + "=" + HttpApi.encode(value));
      }
    }
    return target.toString();
  }

  /** {@code page} gives the target that follows a number, or the first for null. */
  private <T> Stream<T> paged(
      Function<@Nullable Long, String> page, Class<T> type, Function<T, Long> number) {
    return Stream.iterate(
            api.list(page.apply(null), type),
            items -> !items.isEmpty(),
            items -> api.list(page.apply(number.apply(items.getLast())), type))
        .flatMap(List::stream);
  }

  private static <T> List<List<T>> parts(List<T> items) {
    return items.stream().gather(Gatherers.windowFixed(Limits.FILES_PER_REQUEST)).toList();
  }

  /** Tells a reply that broke off from a local file that failed. */
  static InputStream body(HttpResponse<InputStream> reply) {
    return new FilterInputStream(reply.body()) {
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
