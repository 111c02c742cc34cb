package weft.gateway.browse;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import weft.client.LockClient;
import weft.gateway.forms.Form;
import weft.gateway.forms.Visit;
import weft.gateway.layout.ErrorPage;
import weft.gateway.layout.Html;
import weft.model.Changeset;
import weft.model.Mode;
import weft.model.Plural;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RevisionId;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.Problem;
import weft.protocol.ProblemException;
import weft.protocol.accounts.Access;
import weft.protocol.accounts.Allow;
import weft.protocol.history.Checkin;
import weft.protocol.locks.EndedLock;
import weft.protocol.locks.Lock;
import weft.protocol.locks.LockRequest;
import weft.protocol.locks.WorkspaceId;

/** Locks and check-ins from a browser. To the services, each user's browsers are one workspace. */
@Path("/")
@Produces(ErrorPage.HTML)
public class WorkPages {
  private static final Duration LONG = Duration.ofHours(6);

  private final ServiceQueries services;
  private final Visit visit;

  WorkPages(ServiceQueries services, Visit visit) {
    this.services = services;
    this.visit = visit;
  }

  /**
   * How a file stands for the viewer.
   *
   * @param own the lock that their browser holds
   * @param lost who took their last one, if that is how it ended
   */
  record Work(
      TreeEntry file, @Nullable Lock own, List<Lock> others, Lock.@Nullable Takeover lost) {}

  @GET
  @Path(PageLocation.PROJECT + "/work")
  @Allow(value = Access.WRITER, folders = true)
  public InputStream work(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      @QueryParam("download") @DefaultValue("false") boolean download,
      RoutingContext context)
      throws IOException {
    PageLocation place = atTip(context, project, "work", path);
    TreeEntry file = services.requireEntry(place);
    UUID browser = browserOf(place).id();
    Map<Boolean, List<Lock>> locks =
        services.locksOn(place, List.of(file)).stream()
            .collect(
                Collectors.partitioningBy(
                    lock ->
                        lock.workspace().id().equals(browser)
                            && lock.user().equals(place.viewer().name())
                            && lock.branch().equals(place.branch())));
    Lock.Takeover lost =
        services.locks(place).endedLocks(project, path, browser, null, null, 1).stream()
            .findFirst()
            .map(EndedLock::takenBy)
            .orElse(null);
    Work work =
        new Work(
            file,
            requireNonNull(locks.get(true)).stream().findFirst().orElse(null),
            requireNonNull(locks.get(false)),
            lost);
    return Html.of(
        Templates.work(
            place.showing(file),
            work,
            services.history(place).policies(project).requiresMrs(),
            UUID.randomUUID(),
            download));
  }

  /**
   * A browser cannot merge, so its lock is never a joint one. With a reason, it takes another's.
   */
  @POST
  @Path(PageLocation.PROJECT + "/lock")
  @Allow(value = Access.WRITER, folders = true)
  public Response lock(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      InputStream body,
      RoutingContext context)
      throws IOException {
    PageLocation place = atTip(context, project, "work", path);
    Form form = Form.read(body);
    services.requireEntry(place);
    LockClient locks = services.locks(place);
    String reason = form.checked("reason") ? form.required("reason") : null;
    if (locks
            .lock(project, request(place, browserOf(place), false, reason))
            .locks()
            .getFirst()
            .reach()
        == Lock.Reach.JOINT) {
      try {
        locks.lock(project, request(place, browserOf(place), true, reason));
      } catch (ProblemException e) {
        locks.unlock(project, request(place, browserOf(place), false, null));
        throw e;
      }
    }
    return visit.done(place.as("work") + "&download=true", "You hold the lock on " + path + ".");
  }

  /** The lock may be that of any of the user's workspaces. */
  @POST
  @Path(PageLocation.PROJECT + "/unlock")
  @Allow(value = Access.WRITER, folders = true)
  public Response unlock(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      InputStream body,
      RoutingContext context)
      throws IOException {
    PageLocation place = atTip(context, project, "work", path);
    Form form = Form.read(body);
    if (!Visit.isConfirmed(form)) {
      return visit.ask(
          form,
          "Give up your lock on " + path + "?",
          "Others can then change the file, and what you have changed may no longer fit it.",
          "Give up the lock",
          place.page("locks"));
    }
    boolean freed =
        !services
            .locks(place)
            .unlock(
                project,
                request(
                    place,
                    new WorkspaceId(form.id("workspace"), browserOf(place).label()),
                    false,
                    null))
            .locks()
            .isEmpty();
    return visit.done(
        place.page("locks"),
        freed
            ? "You have given up your lock on " + path + "."
            : "You held no lock on " + path + ".");
  }

  /** The form names the revision that was downloaded, so no check-in since then is overwritten. */
  @POST
  @Path(PageLocation.PROJECT + "/upload")
  @Allow(value = Access.WRITER, folders = true)
  public Response upload(
      @PathParam("project") ProjectName project,
      @QueryParam("path") ProjectPath path,
      InputStream body,
      RoutingContext context)
      throws IOException {
    PageLocation place = atTip(context, project, "work", path);
    TreeEntry tip = services.requireEntry(place);
    try (UploadedFiles upload = UploadedFiles.read(body, context)) {
      if (upload.files().size() != 1) {
        throw Problem.Kind.INVALID.because(
            "a new revision is one file", "choose the file that you have changed");
      }
      RevisionId base =
          new RevisionId(upload.form().number("history"), Sid.parse(upload.form().required("sid")));
      String sha256 = upload.files().getFirst().sha256();
      if (base.equals(tip.revision()) && sha256.equals(tip.sha256())) {
        throw Problem.Kind.INVALID.because(
            "that file equals revision " + tip.sid() + ", so there is nothing to check in",
            "save your changes and choose the saved file, or give up the lock");
      }
      return checkIn(
          place,
          upload,
          List.of(new Checkin.NewContent(path, base, tip.mode(), sha256, null, null)),
          place.as("file"));
    }
  }

  @GET
  @Path(PageLocation.PROJECT + "/add")
  @Allow(value = Access.WRITER, folders = true)
  public InputStream addForm(
      @PathParam("project") ProjectName project,
      @QueryParam("path") @Nullable ProjectPath path,
      RoutingContext context)
      throws IOException {
    PageLocation place = atTip(context, project, "add", path);
    return Html.of(
        Templates.add(
            place, services.history(place).policies(project).requiresMrs(), UUID.randomUUID()));
  }

  @POST
  @Path(PageLocation.PROJECT + "/add")
  @Allow(value = Access.WRITER, folders = true)
  public Response add(
      @PathParam("project") ProjectName project, InputStream body, RoutingContext context)
      throws IOException {
    PageLocation place = atTip(context, project, "add", null);
    try (UploadedFiles upload = UploadedFiles.read(body, context)) {
      if (upload.files().isEmpty()) {
        throw Problem.Kind.INVALID.because("no file was chosen", "choose one or more");
      }
      ProjectPath folder = upload.form().folder("folder");
      return checkIn(
          place,
          upload,
          upload.files().stream()
              .map(
                  file ->
                      new Checkin.NewContent(
                          ProjectPath.exactly((folder == null ? "" : folder + "/") + file.name()),
                          null,
                          Mode.FILE,
                          file.sha256(),
                          null,
                          null))
              .toList(),
          place.link("tree", "path", folder, "at", place.at()));
    }
  }

  /** The id comes with the form, so sending the form again commits once. */
  private Response checkIn(
      PageLocation place, UploadedFiles upload, List<Checkin.NewContent> files, String next) {
    Form form = upload.form();
    Function<UUID, Changeset> send =
        id ->
            services
                .history(place)
                .withTimeout(LONG)
                .checkIn(
                    place.project(),
                    upload.bundle(
                        new Checkin(
                            id,
                            browserOf(place),
                            place.branch(),
                            form.required("comment"),
                            files,
                            List.of(),
                            null,
                            form.words("mrs"),
                            null)));
    Changeset made;
    try {
      made = send.apply(form.id("id"));
    } catch (ProblemException e) {
      if (e.is(Problem.Kind.OUTDATED)) {
        throw Problem.Kind.OUTDATED.because(
            e.problem().detail(),
            "nothing was checked in; open that file's page, lock and download it, and make your change in that copy");
      } else if (!e.is(Problem.Kind.ABORTED)) {
        throw e;
      }
      made = send.apply(UUID.randomUUID());
    }
    return visit.done(
        next,
        "Checked in "
            + Plural.count(files.size(), "file")
            + " as changeset "
            + made.number()
            + ".");
  }

  private PageLocation atTip(
      RoutingContext context, ProjectName project, String view, @Nullable ProjectPath path) {
    PageLocation place = services.locate(context, project, view, path);
    if (!requireNonNull(place.position()).tip()) {
      throw Problem.Kind.INVALID.because(
          place.atName() + " is no branch, and cannot be changed",
          "choose a branch, such as " + place.branch());
    } else if (path != null) {
      place.viewer().rightsOn(project).writable().require(path, "change");
    }
    return place;
  }

  private static LockRequest request(
      PageLocation place, WorkspaceId workspace, boolean exclusive, @Nullable String reason) {
    return new LockRequest(workspace, place.branch(), List.of(place.file()), exclusive, reason);
  }

  private static WorkspaceId browserOf(PageLocation place) {
    return new WorkspaceId(
        UUID.nameUUIDFromBytes(("browser of " + place.viewer().name()).getBytes(UTF_8)),
        "a web browser");
  }
}
