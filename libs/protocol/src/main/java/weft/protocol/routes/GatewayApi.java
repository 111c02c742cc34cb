package weft.protocol.routes;

/** The gateway's own routes. It also offers the public routes of the three services. */
public interface GatewayApi
    extends UsersApi, TokensApi, OperationsApi, WebhooksApi, ProjectNamesApi {}
