package weft.history.checkin;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.Path;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.history.objects.Lease;
import weft.history.objects.ObjectStore;
import weft.history.projects.ProjectReader;
import weft.history.projects.ProjectReaders;
import weft.history.revisions.FileDiffs;
import weft.model.ProjectName;
import weft.protocol.Limits;
import weft.protocol.Payload;
import weft.protocol.Problem;
import weft.protocol.history.FileDiff;
import weft.protocol.history.Stash;
import weft.protocol.routes.StashesApi;
import weft.scratch.PagedList;
import weft.scratch.Sequences;
import weft.service.http.CurrentRequest;
import weft.service.http.Parameters;
import weft.service.http.RequestMemory;

/** The routes of the stashes. */
@Path("/")
public class StashResource implements StashesApi {
  private final StashWriter writer;
  private final ProjectReaders readers;
  private final ObjectStore objects;
  private final CurrentRequest current;

  StashResource(
      StashWriter writer, ProjectReaders readers, ObjectStore objects, CurrentRequest current) {
    this.writer = writer;
    this.readers = readers;
    this.objects = objects;
    this.current = current;
  }

  @Override
  public Stash addStash(ProjectName project, Payload bundle) throws IOException {
    return writer.add(project, current.user(), current.rights(), bundle.stream());
  }

  @Override
  public List<Stash> stashes(ProjectName project, @Nullable Long before, int limit) {
    RequestMemory.keep(2L * Limits.COMMENT_BYTES * Math.min(Parameters.pageSize(limit), 100));
    return readers
        .of(project)
        .read(
            tables ->
                tables
                    .stashes()
                    .page(requireNonNullElse(before, Long.MAX_VALUE), Math.min(limit, 100)));
  }

  @Override
  public Stash stash(ProjectName project, long number) {
    return readers.of(project).read(tables -> tables.stashes().require(number));
  }

  @Override
  public Stream<Stash.File> stashedFiles(ProjectName project, long number) {
    return Sequences.stream(files(project, number));
  }

  @Override
  public List<FileDiff> stashDiff(ProjectName project, long number, int skip, int limit)
      throws IOException {
    List<Stash.File> files = files(project, number);
    try (Lease lease = objects.lease()) {
      return new FileDiffs(readers.of(project), lease)
          .page(files, skip, limit, file -> new FileDiffs.Pair(file.change(), file.before()));
    }
  }

  @Override
  public void dropStash(ProjectName project, long number) {
    String author = stash(project, number).author();
    if (!author.equals(current.user()) && !current.rights().administrator()) {
      throw Problem.Kind.FORBIDDEN.because(
          "only " + author + " and the project's administrators may drop stash " + number,
          "ask one of them");
    }
    readers
        .of(project)
        .database()
        .update(
            sql -> {
              sql.execute("delete from stash where project = ? and number = ?", project, number);
              sql.execute(
                  "delete from stash_file where project = ? and stash = ?", project, number);
            });
  }

  /** They are read as they are asked for. */
  private List<Stash.File> files(ProjectName project, long number) {
    ProjectReader reader = readers.of(project);
    int count = stash(project, number).files();
    return new PagedList<>() {
      @Override
      protected List<Stash.File> page(int from, int most) {
        return reader.read(
            tables -> {
              List<Stash.File> page = tables.stashes().files(number, from, most);
              // Last, so that a stash that is dropped meanwhile is an error, and not a shorter
              // list.
              tables.stashes().require(number);
              return page;
            });
      }

      @Override
      public int size() {
        return count;
      }
    };
  }
}
