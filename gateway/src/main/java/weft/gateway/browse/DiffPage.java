package weft.gateway.browse;

import io.vertx.ext.web.RoutingContext;
import java.util.List;

/**
 * The diffs that one page shows.
 *
 * @param split the two sides stand beside each other
 * @param other the same page in the other layout
 * @param next the page that follows, or empty
 */
record DiffPage(List<Diff> files, boolean split, String other, String next) {
  private static final String SPLIT = "layout=split";

  static DiffPage of(List<Diff> files, String next, RoutingContext context) {
    boolean split = "split".equals(context.request().getParam("layout"));
    String plain =
        context.request().uri().replaceAll("(?<=[?&])layout=[^&]*&?", "").replaceFirst("[?&]$", "");
    return new DiffPage(
        files,
        split,
        split ? plain : withSplit(plain),
        split && !next.isEmpty() ? withSplit(next) : next);
  }

  private static String withSplit(String address) {
    return address + (address.contains("?") ? "&" : "?") + SPLIT;
  }
}
