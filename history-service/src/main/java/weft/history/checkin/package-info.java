/** Turns an upload into one changeset: atomically, durably, and once. */
@NullMarked
package weft.history.checkin;

import org.jspecify.annotations.NullMarked;
