package weft.protocol.archive;

import java.util.List;

/** What an agent should do apart from burning. */
public record Errands(boolean eject, List<Disc> checks) {}
