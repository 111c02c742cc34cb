package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A page of the differences between two points.
 *
 * @param next the {@code after} of the next page, if there is one
 */
public record Comparison(Position from, Position to, List<FileDiff> files, @Nullable Long next) {}
