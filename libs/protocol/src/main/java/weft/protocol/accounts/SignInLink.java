package weft.protocol.accounts;

import java.time.Instant;

/** {@code POST /api/v1/sign-in-links}: a route of the gateway that signs a browser in, once. */
public record SignInLink(String route, Instant expires) {}
