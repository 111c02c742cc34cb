package weft.protocol.accounts;

import java.time.Instant;

/** A path on the gateway that signs a browser in, once. */
public record SignInLink(String route, Instant expires) {}
