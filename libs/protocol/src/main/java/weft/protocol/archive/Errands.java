package weft.protocol.archive;

import java.util.List;

/** {@code GET /agent/v1/errands}: what an agent should do apart from burning. */
public record Errands(boolean eject, List<Disc> checks) {}
