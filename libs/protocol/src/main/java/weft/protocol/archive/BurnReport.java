package weft.protocol.archive;

/**
 * {@code POST /agent/v1/results}. It counts only from the agent that holds the claim, and may be
 * repeated.
 */
public record BurnReport(AttemptId attempt, BurnResult result) {}
