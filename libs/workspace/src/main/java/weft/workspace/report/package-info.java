/** What differs in a workspace, or between two points of a history. */
@NullMarked
package weft.workspace.report;

import org.jspecify.annotations.NullMarked;
