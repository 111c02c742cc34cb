/** A project's stored model: its histories, its trunk and its changesets. */
@NullMarked
package weft.history.projects;

import org.jspecify.annotations.NullMarked;
