package weft.protocol.archive;

/** An attempt's result. It counts only from the agent that holds the claim, and may be repeated. */
public record BurnReport(AttemptId attempt, BurnResult result) {}
