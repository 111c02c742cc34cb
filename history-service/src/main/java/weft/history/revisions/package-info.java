/** What the histories say about a file: its graph, its lines' authors and its differences. */
@NullMarked
package weft.history.revisions;

import org.jspecify.annotations.NullMarked;
