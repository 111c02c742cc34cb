package weft.gateway.accounts;

/** A user. Every user may write to every project; an administrator may also add users. */
public record Account(String name, boolean administrator) {}
