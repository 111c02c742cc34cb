package weft.gateway.browse;

import static java.util.Objects.requireNonNullElse;

import io.vertx.ext.web.RoutingContext;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.gateway.accounts.Account;
import weft.gateway.accounts.Guard;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.model.RefName;
import weft.model.Sid;
import weft.service.http.Parameters;

/**
 * Where in a project a page is, and the links that lead on from there.
 *
 * @param view the page's last path segment
 * @param at null for the trunk
 */
record PageLocation(
    Account viewer,
    ProjectName project,
    String view,
    @Nullable String at,
    @Nullable ProjectPath path) {
  static final String PROJECT = "projects/{project}";

  record Link(String text, String address) {}

  static PageLocation of(
      RoutingContext context,
      ProjectName project,
      String view,
      @Nullable String at,
      @Nullable ProjectPath path) {
    return new PageLocation(
        Guard.caller(context), project, view, at == null || at.isBlank() ? null : at.strip(), path);
  }

  public String user() {
    return viewer.name();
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

  public String revision(String to, @Nullable Sid sid) {
    return link(to, "path", path, "at", at, "sid", sid);
  }

  public String open(String to, ProjectPath other) {
    return link(to, "path", other, "at", at);
  }

  /** The same view on a branch or tag. */
  public String on(Object ref) {
    return link(view, "path", path, "at", ref);
  }

  public String tree(Object ref) {
    return link("tree", "at", ref);
  }

  public String changeset(long number) {
    return link("changesets/" + number);
  }

  /** The folders above the path. */
  public List<Link> crumbs() {
    List<Link> crumbs = new ArrayList<>(List.of(new Link(project.value(), root("tree"))));
    String text = path == null ? "" : path.value();
    for (int slash = text.indexOf('/'); slash >= 0; slash = text.indexOf('/', slash + 1)) {
      ProjectPath folder = new ProjectPath(text.substring(0, slash));
      crumbs.add(new Link(nameOf(folder), open("tree", folder)));
    }
    return crumbs;
  }

  public String nameOf(ProjectPath other) {
    return other.value().substring(other.value().lastIndexOf('/') + 1);
  }
}
