/** What prs, prt, val and what say about a file. All text is byte strings. */
@NullMarked
package weft.sccs.report;

import org.jspecify.annotations.NullMarked;
