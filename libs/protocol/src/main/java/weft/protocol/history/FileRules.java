package weft.protocol.history;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An s-file's own rules.
 *
 * @param users who may change it; empty means anyone, and a name after {@code !} is denied
 * @param lockedReleases release numbers, or {@code a} for all
 * @param joint it may be edited jointly even if the project does not say so
 */
public record FileRules(
    List<String> users,
    List<String> lockedReleases,
    @Nullable Integer floor,
    @Nullable Integer ceiling,
    boolean requiresMrs,
    boolean joint) {}
