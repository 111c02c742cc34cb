package weft.gateway.browse;

import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import weft.client.ApiRequest;

/** Builds the addresses of pages. */
final class Address {
  private Address() {}

  /** {@code query} is names and values in turn; a null value leaves its name out. */
  static String of(String path, @Nullable Object... query) {
    StringJoiner address = new StringJoiner("&", path + "?", "").setEmptyValue(path);
    for (int n = 0; n < query.length; n += 2) {
      Object value = query[n + 1];
      if (value != null) {
        address.add(query[n] + "=" + ApiRequest.encode(value).replace("%2F", "/"));
      }
    }
    return address.toString();
  }
}
