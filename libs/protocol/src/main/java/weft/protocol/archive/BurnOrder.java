package weft.protocol.archive;

import weft.protocol.ProjectName;

/**
 * An attempt for an agent. {@code GET /internal/orders} lists the unclaimed ones, oldest first.
 * {@code GET /internal/agents/NAME/orders} lists those that the agent claimed and whose result is
 * not recorded yet. The job's id names its {@code Snapshot} in history-service, and {@code GET
 * /internal/jobs/ID/changelog} answers the changelog's text up to that changeset.
 */
public record BurnOrder(AttemptId attempt, ProjectName project, long changeset, String digest) {}
