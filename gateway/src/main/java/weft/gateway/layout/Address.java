package weft.gateway.layout;

import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import weft.client.ApiRequest;

/** Builds the addresses of pages. */
public final class Address {
  private static final Pattern OWN_PAGE = Pattern.compile("/(?!/)[!-\\[\\]-~]*");

  private Address() {}

  /** {@code query} is names and values in turn; a null value leaves its name out. */
  public static String of(String path, @Nullable Object... query) {
    StringJoiner address = new StringJoiner("&", path + "?", "").setEmptyValue(path);
    for (int n = 0; n < query.length; n += 2) {
      Object value = query[n + 1];
      if (value != null) {
        address.add(query[n] + "=" + ApiRequest.encode(value).replace("%2F", "/"));
      }
    }
    return address.toString();
  }

  /** Only one of our own pages, so that no link can send a user elsewhere. */
  public static String ownOr(@Nullable String given, String otherwise) {
    return given != null && OWN_PAGE.matcher(given).matches() ? given : otherwise;
  }
}
