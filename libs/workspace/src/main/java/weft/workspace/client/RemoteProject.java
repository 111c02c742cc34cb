package weft.workspace.client;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.files.Sha256;
import weft.protocol.BundleReader;
import weft.protocol.BundleWriter;
import weft.protocol.HttpApi;
import weft.protocol.Limits;
import weft.protocol.Problem;
import weft.protocol.ProjectName;
import weft.protocol.ProjectPath;
import weft.protocol.archive.ArchiveRun;
import weft.protocol.archive.ChangelogEntry;
import weft.protocol.history.Changeset;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.ImportReport;
import weft.protocol.history.Project;
import weft.protocol.history.RevisionId;
import weft.protocol.history.Tree;
import weft.protocol.history.TreeLookup;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.Locks;

/** One project on a server. Every call may throw a {@link ProblemException}. */
public final class RemoteProject {
  private static final int PAGE = 200;

  private final HttpApi api;
  private final ProjectName name;
  private final String route;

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

  public Tree tree() {
    return api.get(route + "/tree", Tree.class);
  }

  public Tree lookUp(List<ProjectPath> paths) {
    return api.post(route + "/tree/lookup", new TreeLookup(paths), Tree.class);
  }

  public Changeset changeset(long number) {
    return api.get(route + "/changesets/" + number, Changeset.class);
  }

  /** Newest first, fetched as the stream is read. */
  public Stream<Changeset> log(@Nullable ProjectPath path) {
    return paged(
        route + "/changesets?" + (path == null ? "" : "path=" + HttpApi.encode(path) + "&"),
        Changeset.class,
        Changeset::number);
  }

  /** Newest first, fetched as the stream is read. */
  public Stream<ChangelogEntry> changelog() {
    return paged(route + "/changelog/entries?", ChangelogEntry.class, ChangelogEntry::changeset);
  }

  public void changelogText(OutputStream out) throws IOException {
    try (InputStream in = body(api.open(route + "/changelog"))) {
      in.transferTo(out);
    }
  }

  /** What it wrote counts only if it returns. */
  public void cat(ProjectPath path, @Nullable String sid, OutputStream out) throws IOException {
    var reply =
        api.open(
            route
                + "/content?path="
                + HttpApi.encode(path)
                + (sid == null ? "" : "&sid=" + HttpApi.encode(sid)));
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
    for (int from = 0; from < revisions.size(); from += Limits.FILES_PER_REQUEST) {
      unpack(
          api.open(
              route + "/contents",
              new ContentRequest(
                  revisions.subList(
                      from, Math.min(revisions.size(), from + Limits.FILES_PER_REQUEST)))),
          unpacker);
    }
  }

  public List<Lock> locks() {
    return api.list(route + "/locks", Lock.class);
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

  public ArchiveRun archive(boolean again) {
    return api.trigger(route + "/archives?again=" + again, ArchiveRun.class);
  }

  ImportReport create(ZoneId zone, Packer packer) throws IOException {
    return upload(
        route + "/import?timezone=" + HttpApi.encode(zone),
        Path.of(System.getProperty("java.io.tmpdir")),
        packer,
        ImportReport.class);
  }

  void export(Unpacker unpacker) throws IOException {
    unpack(api.open(route + "/export"), unpacker);
  }

  /** Packs first, so that a local failure sends nothing. */
  private <T> T upload(String target, Path scratch, Packer packer, Class<T> reply)
      throws IOException {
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

  private static void unpack(HttpResponse<InputStream> reply, Unpacker unpacker)
      throws IOException {
    try (InputStream in = body(reply)) {
      BundleReader bundle = new BundleReader(in);
      for (var entry = bundle.next(); entry != null; entry = bundle.next()) {
        unpacker.unpack(entry);
      }
    }
  }

  private <T> Stream<T> paged(String query, Class<T> type, Function<T, Long> number) {
    Function<Long, List<T>> below =
        before -> api.list(query + "limit=" + PAGE + "&before=" + before, type);
    return Stream.iterate(
            below.apply(Long.MAX_VALUE),
            page -> !page.isEmpty(),
            page -> below.apply(number.apply(page.getLast())))
        .flatMap(List::stream);
  }

  /** Tells a reply that broke off from a local file that failed. */
  private static InputStream body(HttpResponse<InputStream> reply) {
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
