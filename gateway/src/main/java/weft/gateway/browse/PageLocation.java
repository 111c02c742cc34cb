package weft.gateway.browse;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Guard;
import weft.gateway.layout.Address;
import weft.model.Mode;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.model.TreeEntry;
import weft.protocol.accounts.Role;
import weft.protocol.history.Position;
import weft.service.http.Parameters;

/**
 * Where in a project a page is, and the links that lead on from there.
 *
 * @param view the page's last path segment
 * @param at null for the trunk
 * @param position what {@code at} stood for when the page was made; null on a page of the whole
 *     project
 * @param history that of the file at {@code path}, or 0
 */
record PageLocation(
    Account viewer,
    ProjectName project,
    String view,
    @Nullable String at,
    @Nullable ProjectPath path,
    @Nullable Position position,
    long history) {
  static final String PROJECT = "projects/{project}";

  record Link(String text, String address) {}

  static PageLocation of(
      RoutingContext context, ProjectName project, String view, @Nullable ProjectPath path) {
    return new PageLocation(Guard.caller(context), project, view, null, path, null, 0);
  }

  PageLocation showing(TreeEntry file) {
    return new PageLocation(viewer, project, view, at, file.path(), position, file.history());
  }

  ProjectPath file() {
    return Parameters.required("the parameter 'path'", path);
  }

  String link(String to, @Nullable Object... query) {
    return Address.of("/projects/" + project + "/" + to, query);
  }

  public String title() {
    return path == null ? project.value() : path + " \u00b7 " + project;
  }

  public String atName() {
    return requireNonNullElse(at, RefName.TRUNK.value());
  }

  /** Names the same files for good. */
  public String pinned() {
    return requireNonNull(position).pinned();
  }

  public RefName branch() {
    return position == null ? RefName.TRUNK : position.branch();
  }

  /** Whether the viewer's role lets them change that file. */
  public boolean mayChange(ProjectPath file) {
    return viewer.rightsOn(project).writable().holds(file);
  }

  /** Whether they may add files to this folder. */
  public boolean mayAdd() {
    return position != null
        && position.tip()
        && (path == null ? viewer.has(Role.WRITER, project) : mayChange(path));
  }

  public boolean readsWhole() {
    return viewer.has(Role.READER, project);
  }

  /** Another page of the project. */
  public String page(String to) {
    return link(to);
  }

  /** Another view of the project's root, at the same position. */
  public String root(String to) {
    return link(to, "at", at);
  }

  /** Another view of the same path. */
  public String as(String to) {
    return link(to, "path", path, "at", at);
  }

  /** Another view of one revision. With a SID, the link is permanent. */
  public String revision(String to, @Nullable Sid sid) {
    return sid == null ? as(to) : link(to, "path", path, "at", pinned(), "sid", sid);
  }

  /** This view, whatever becomes of the file and its name. */
  public String permanent(@Nullable Sid sid) {
    return link(view, "path", path, "at", pinned(), "sid", sid);
  }

  public String open(String to, ProjectPath other) {
    return link(to, "path", other, "at", at);
  }

  /** The same view on a branch or tag, where the file may have another name. */
  public String on(Object ref) {
    return link(view, "path", path, "at", ref, "history", history == 0 ? null : history);
  }

  public String tree(Object ref) {
    return link("tree", "at", ref);
  }

  public String changeset(long number) {
    return link("changesets/" + number);
  }

  /** What a changeset did to this file. */
  public String change(long number) {
    return link("changesets/" + number, "file", history == 0 ? null : history);
  }

  /** Where the file is locked and checked in. */
  public String work(ProjectPath file, RefName on) {
    return link("work", "path", file, "at", on.equals(RefName.TRUNK) ? null : on);
  }

  /** Null unless browsers show a file of that name as a picture. */
  public @Nullable String image(@Nullable TreeEntry file) {
    return file == null || Downloads.imageType(file.path()) == null || file.mode() == Mode.SYMLINK
        ? null
        : link("image", "path", file.path(), "history", file.history(), "sid", file.sid());
  }

  /** The folders above the path. */
  public List<Link> crumbs() {
    List<Link> crumbs = new ArrayList<>(List.of(new Link(project.value(), root("tree"))));
    for (String name : ProjectPath.foldersOf(path == null ? "" : path.value())) {
      ProjectPath folder = new ProjectPath(name);
      crumbs.add(new Link(nameOf(folder), open("tree", folder)));
    }
    return crumbs;
  }

  public String nameOf(ProjectPath other) {
    return other.value().substring(other.value().lastIndexOf('/') + 1);
  }
}
