package weft.make.makefile;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One target's share of a rule as it is written. The target may be a pattern.
 *
 * @param group the targets that one run of the recipe makes; empty unless they are joined by +
 */
public record Entry(
    String target,
    boolean doubleColon,
    List<String> group,
    List<Prerequisite> prerequisites,
    @Nullable Recipe recipe,
    Location where) {}
