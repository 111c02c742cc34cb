package weft.protocol.accounts;

/** A new user's token. The server keeps only its digest. */
public record UserToken(String name, String token) {}
