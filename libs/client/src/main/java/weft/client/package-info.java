/** Calls the routes over HTTP and TLS. A client is generated for each interface named here. */
@NullMarked
@ClientsFor({
  HistoryApi.class,
  LockApi.class,
  ArchiveApi.class,
  MaintenanceApi.class,
  GatewayApi.class
})
package weft.client;

import org.jspecify.annotations.NullMarked;
import weft.protocol.routes.ArchiveApi;
import weft.protocol.routes.GatewayApi;
import weft.protocol.routes.HistoryApi;
import weft.protocol.routes.LockApi;
import weft.protocol.routes.MaintenanceApi;
