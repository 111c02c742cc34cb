package weft.protocol.archive;

import java.util.UUID;

/** What an agent claims. Copies and attempts count from 1. */
public record AttemptId(UUID job, int copy, int attempt) {}
