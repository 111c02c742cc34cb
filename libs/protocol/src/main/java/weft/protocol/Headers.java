package weft.protocol;

/** The HTTP headers of Weft's own. */
public final class Headers {
  /** Names the user for whom the gateway calls a service, or the agent that calls. */
  public static final String USER = "Weft-User";

  /** Carries the digest of a single file's content. */
  public static final String SHA256 = "Weft-Sha256";

  /**
   * In a request, lets the gateway keep a long call alive through proxies. In the reply, says that
   * it has: the status is then 200, and the body is newlines, and then {@code +} and the answer, or
   * {@code !} and a problem.
   */
  public static final String KEEP_ALIVE = "Weft-Keep-Alive";

  /** The gateway sets it if that user is an administrator of the request's project. */
  public static final String ADMINISTRATOR = "Weft-Administrator";

  /** The gateway sets it to that user's folders, if they may not read the whole project. */
  public static final String READABLE = "Weft-Readable";

  /** The same for the folders that they may change. */
  public static final String WRITABLE = "Weft-Writable";

  private Headers() {}
}
