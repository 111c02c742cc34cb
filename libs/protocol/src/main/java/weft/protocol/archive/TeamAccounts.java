package weft.protocol.archive;

import java.util.List;

/**
 * The gateway's share of the team's part.
 *
 * @param tables as a backup has them, with no secret
 * @param settings what was left out as secret, in words
 */
public record TeamAccounts(String tables, List<String> settings) {}
