package weft.locks;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import weft.protocol.Problem;
import weft.protocol.routes.Routes;

/** Routes that stream lists, for {@link LockServiceTest}. */
@Path("/")
public class NumbersResource {
  @POST
  @Path("test/sum")
  @Produces(Routes.JSON)
  public List<Long> sum(Stream<Long> numbers) {
    return List.of(numbers.mapToLong(number -> number).sum());
  }

  @GET
  @Path("test/numbers")
  @Produces(Routes.JSON)
  public Stream<Long> numbers(@QueryParam("failAt") long failAt) {
    return LongStream.range(0, 300_000)
        .mapToObj(
            number -> {
              if (number == failAt) {
                throw Problem.Kind.CONFLICT.because("failed at " + number);
              }
              return number;
            });
  }
}
