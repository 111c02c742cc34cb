package weft.protocol.accounts;

/** A user's role: on a project at {@code P/grants}, on all at {@code /api/v1/grants}. */
public record Member(String user, Role role) {}
