package weft.make.process;

import java.io.OutputStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a command's output goes. A null stream stays this process's own.
 *
 * @param joined whether standard error goes down standard output's pipe, which keeps their order
 * @param toTheEnd whether to wait also for what the command has left running in the background
 */
public record Streams(
    @Nullable OutputStream out, @Nullable OutputStream err, boolean joined, boolean toTheEnd) {
  public static final Streams INHERITED = new Streams(null, null, false, false);
}
