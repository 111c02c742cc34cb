/** Each project's changelog: a copy of its changesets that follows their events. */
@NullMarked
package weft.archive.changelog;

import org.jspecify.annotations.NullMarked;
