package weft.gateway.browse;

import java.util.List;

/** One page of a list. {@code next} is the address of the page that follows, or empty. */
record ListPage<T>(List<T> items, String next) {}
