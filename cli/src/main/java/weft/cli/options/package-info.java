/** Options that several commands share: points of a history, dates and time zones. */
@NullMarked
package weft.cli.options;

import org.jspecify.annotations.NullMarked;
