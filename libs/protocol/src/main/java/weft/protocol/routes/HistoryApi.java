package weft.protocol.routes;

/** The routes of history-service. */
public interface HistoryApi
    extends ProjectsApi,
        DigestsApi,
        TreesApi,
        ContentsApi,
        ChunksApi,
        RevisionsApi,
        RulesApi,
        CheckinsApi,
        StashesApi,
        BrowsingApi,
        AuditApi,
        RepairsApi,
        ImportsApi,
        SnapshotsApi {}
