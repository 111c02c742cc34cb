package weft.protocol.routes;

/** The routes of archive-service. */
public interface ArchiveApi
    extends ChangelogApi,
        CatalogueApi,
        PlansApi,
        DiscsApi,
        AgentsApi,
        OverviewApi,
        SafeguardsApi,
        OrdersApi,
        MaterialsApi {}
