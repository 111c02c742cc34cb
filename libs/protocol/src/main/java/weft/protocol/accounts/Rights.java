package weft.protocol.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import weft.model.ProjectPath;
import weft.protocol.FolderScope;
import weft.protocol.Headers;

/** What the gateway tells a service of its caller's roles on the request's project. */
public record Rights(boolean administrator, FolderScope readable, FolderScope writable) {
  public static final Rights WRITER = new Rights(false, FolderScope.ALL, FolderScope.ALL);

  /** The most that one user's folders in one project take in a header. */
  public static final int FOLDER_CHARS = 8000;

  public static Rights of(Function<String, @Nullable String> header) {
    return new Rights(
        header.apply(Headers.ADMINISTRATOR) != null,
        decoded(header.apply(Headers.READABLE)),
        decoded(header.apply(Headers.WRITABLE)));
  }

  public Map<String, String> headers() {
    Map<String, String> headers = new HashMap<>();
    if (administrator) {
      headers.put(Headers.ADMINISTRATOR, "true");
    }
    if (!readable.coversAll()) {
      headers.put(Headers.READABLE, encoded(readable.folders()));
    }
    if (!writable.coversAll()) {
      headers.put(Headers.WRITABLE, encoded(writable.folders()));
    }
    return headers;
  }

  /** It is never empty, since a missing header means the whole project. */
  public static String encoded(List<ProjectPath> folders) {
    return folders.stream()
        .map(folder -> URLEncoder.encode(folder.value(), UTF_8))
        .collect(Collectors.joining(",", ",", ""));
  }

  private static FolderScope decoded(@Nullable String header) {
    return header == null
        ? FolderScope.ALL
        : new FolderScope(
            Stream.of(header.split(",", -1))
                .filter(each -> !each.isEmpty())
                .map(each -> new ProjectPath(URLDecoder.decode(each, UTF_8)))
                .toList());
  }
}
