package weft.protocol.routes;

import weft.protocol.BundleWriter;

/**
 * What the route interfaces share. A route with an {@code Allow} is public: the gateway offers it.
 */
public final class Routes {
  public static final String API = "api/v1";
  public static final String AGENT = "agent/v1";
  static final String PROJECT = API + "/projects/{project}";

  public static final String JSON = "application/json";
  public static final String TAR = BundleWriter.MEDIA_TYPE;
  public static final String BYTES = "application/octet-stream";
  public static final String TEXT = "text/plain";

  static final String PAGED = "One page; read on until one is empty.";

  private Routes() {}

  /** Whether a path is that of a route, and not of a page. */
  public static boolean isForPrograms(String path) {
    return path.startsWith("/api/") || path.startsWith("/internal/") || path.startsWith("/agent/");
  }
}
