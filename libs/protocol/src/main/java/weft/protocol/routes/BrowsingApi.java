package weft.protocol.routes;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import weft.model.Changeset;
import weft.model.ProjectName;
import weft.model.ProjectPath;
import weft.protocol.Scope;
import weft.protocol.history.Comparison;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Growth;
import weft.protocol.history.Tree;

/**
 * What the pages ask of history-service. No answer is longer than a page, whatever the project's
 * size.
 */
@Produces(Routes.JSON)
public interface BrowsingApi {
  String OF_PROJECT = "internal/projects/{project}";

  /** Like the list of changesets, but each has only its first few changes. */
  @GET
  @Path(OF_PROJECT + "/brief-log")
  List<Changeset> briefLog(
      @PathParam("project") ProjectName project,
      @QueryParam("at") String at,
      @QueryParam("path") @Nullable ProjectPath path,
      @QueryParam("before") @Nullable Long before,
      @QueryParam("limit") int limit);

  /** The changeset that last changed what the path holds, if any, without its changes. */
  @GET
  @Path(OF_PROJECT + "/latest")
  List<Changeset> latest(
      @PathParam("project") ProjectName project,
      @QueryParam("at") String at,
      @QueryParam("path") @Nullable ProjectPath path);

  /** With some of its changes. */
  @GET
  @Path(OF_PROJECT + "/changesets/{number}")
  Changeset partOf(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("skip") int skip,
      @QueryParam("limit") int limit);

  /** What a changeset did to one file. */
  @GET
  @Path(OF_PROJECT + "/changesets/{number}/diff")
  List<FileDiff> diffOf(
      @PathParam("project") ProjectName project,
      @PathParam("number") long number,
      @QueryParam("history") long history)
      throws IOException;

  /** The file, if it is there under any name. */
  @GET
  @Path(OF_PROJECT + "/file")
  Tree fileOf(
      @PathParam("project") ProjectName project,
      @QueryParam("at") @Nullable String at,
      @QueryParam("history") long history);

  /** The first files whose paths have each word of {@code q}, in any letter case. */
  @GET
  @Path(OF_PROJECT + "/found-files")
  Tree findFiles(
      @PathParam("project") ProjectName project,
      @QueryParam("at") String at,
      @QueryParam("q") String q,
      @QueryParam("limit") int limit);

  @GET
  @Path(OF_PROJECT + "/comparison")
  Comparison compare(
      @PathParam("project") ProjectName project,
      @QueryParam("from") String from,
      @QueryParam("to") String to,
      @QueryParam("after") long after,
      @QueryParam("limit") int limit)
      throws IOException;

  /** It answers at once with what is known, which for a large project can be some minutes old. */
  @POST
  @Path("internal/growth")
  List<Growth> growth(Scope scope);
}
