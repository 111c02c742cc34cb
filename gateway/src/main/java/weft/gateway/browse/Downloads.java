package weft.gateway.browse;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.zip.Deflater;
import org.apache.commons.compress.archivers.zip.UnixStat;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.jspecify.annotations.Nullable;
import weft.client.ApiRequest;
import weft.client.HistoryClient;
import weft.files.Durable;
import weft.files.Sha256;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.BundleReader;
import weft.protocol.Limits;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.ContentRequest;
import weft.protocol.history.Tree;
import weft.service.http.RequestMemory;
import weft.service.http.Streamed;

/**
 * A file's bytes, a picture, and a folder as a zip. Each is a download, so no browser runs what a
 * user checked in.
 */
@Path("/")
@Produces(MediaType.WILDCARD)
public class Downloads {
  private static final int MEMORY_PER_ZIPPED_FILE = 1000;
  private static final Map<String, String> IMAGES =
      Map.of(
          "png",
          "image/png",
          "jpg",
          "image/jpeg",
          "jpeg",
          "image/jpeg",
          "gif",
          "image/gif",
          "webp",
          "image/webp",
          "bmp",
          "image/bmp",
          "avif",
          "image/avif",
          "ico",
          "image/x-icon",
          "svg",
          "image/svg+xml");

  private final ServiceQueries services;

  Downloads(ServiceQueries services) {
    this.services = services;
  }

  static @Nullable String imageType(ProjectPath path) {
    int dot = path.value().lastIndexOf('.');
    return dot < 0 ? null : IMAGES.get(path.value().substring(dot + 1).toLowerCase(Locale.ROOT));
  }

  @GET
  @Path(PageLocation.PROJECT + "/raw")
  @Allow(value = Access.READER, folders = true)
  public void raw(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("sid") @Nullable Sid sid,
      RoutingContext context)
      throws IOException {
    PageLocation place = services.locate(context, project, "raw", path);
    try (InputStream content = services.content(place, place.file(), sid)) {
      send(
          context,
          place.nameOf(place.file()),
          MediaType.APPLICATION_OCTET_STREAM,
          content::transferTo);
    }
  }

  /** With {@code history} and {@code sid}, the path only gives the picture's name and type. */
  @GET
  @Path(PageLocation.PROJECT + "/image")
  @Allow(value = Access.READER, folders = true)
  public void image(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      @QueryParam("history") @Nullable Long history,
      @QueryParam("sid") @Nullable Sid sid,
      RoutingContext context)
      throws IOException {
    PageLocation place = PageLocation.of(context, project, "image", path);
    RevisionId revision =
        history != null && sid != null
            ? new RevisionId(history, sid)
            : services.requireEntry(services.locate(context, project, "image", path)).revision();
    try (Payload files =
        services.history(place).contents(project, new ContentRequest(List.of(revision)))) {
      InputStream content = requireNonNull(new BundleReader(files.stream()).next()).content();
      // An SVG is a document too. Its styles are harmless, and nothing else of it may run or load.
      context
          .response()
          .putHeader(
              "Content-Security-Policy",
              "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:");
      send(
          context,
          place.nameOf(path),
          requireNonNullElse(imageType(path), MediaType.APPLICATION_OCTET_STREAM),
          content::transferTo);
    }
  }

  @GET
  @Path(PageLocation.PROJECT + "/zip")
  @Allow(value = Access.READER, folders = true)
  public void zip(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      RoutingContext context)
      throws IOException {
    PageLocation place = services.locate(context, project, "zip", path);
    HistoryClient history = services.history(place).withTimeout(Duration.ofMinutes(30));
    Tree tree = history.tree(project, place.pinned(), null, Limits.TREE_PAGE, path);
    String name = path == null ? project.value() : place.nameOf(path);
    if (tree.more()) {
      throw Problem.Kind.TOO_LARGE.because(
          name + " has over 20,000 files, which is the most for a zip",
          "download its folders one by one, or make a workspace");
    } else if (tree.entries().isEmpty()) {
      throw Problem.Kind.NOT_FOUND.because(
          name + " has no files at " + place.atName(), "check the path");
    }
    RequestMemory.keep((long) MEMORY_PER_ZIPPED_FILE * tree.entries().size());
    int above = path == null ? 0 : path.value().length() - name.length();
    try (Payload files =
        history.contents(
            project,
            new ContentRequest(tree.entries().stream().map(TreeEntry::revision).toList()))) {
      send(
          context,
          name + ".zip",
          "application/zip",
          out -> {
            BundleReader bundle = new BundleReader(files.stream());
            ZipArchiveOutputStream zip = new ZipArchiveOutputStream(out);
            for (TreeEntry file : tree.entries()) {
              ZipArchiveEntry entry =
                  new ZipArchiveEntry(
                      (path == null ? name + "/" : "") + file.path().value().substring(above));
              entry.setSize(file.size());
              entry.setUnixMode(
                  switch (file.mode()) {
                    case FILE -> UnixStat.FILE_FLAG | 0644;
                    case EXECUTABLE -> UnixStat.FILE_FLAG | 0755;
                    case SYMLINK -> UnixStat.LINK_FLAG | 0777;
                  });
              zip.setLevel(file.text() ? Deflater.DEFAULT_COMPRESSION : Deflater.BEST_SPEED);
              zip.putArchiveEntry(entry);
              if (!Sha256.copy(requireNonNull(bundle.next()).content(), zip)
                  .equals(file.sha256())) {
                throw new IOException(file.path() + " does not match its SHA-256");
              }
              zip.closeArchiveEntry();
            }
            zip.finish();
          });
    }
  }

  private static void send(
      RoutingContext context, String name, String type, Durable.Content content)
      throws IOException {
    context
        .response()
        .putHeader(
            "Content-Disposition",
            "attachment; filename*=UTF-8''" + ApiRequest.encode(name).replace("*", "%2A"));
    try {
      Streamed.reply(context, type, content);
    } catch (IOException | RuntimeException e) {
      // The page that is sent in its place is to be shown.
      context.response().headers().remove("Content-Disposition");
      throw e;
    }
  }
}
