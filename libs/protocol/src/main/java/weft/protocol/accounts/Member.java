package weft.protocol.accounts;

/** A user's role, on one project or on all. */
public record Member(String user, Role role) {}
