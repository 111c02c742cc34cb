/** What archive-service needs of history-service. */
@NullMarked
package weft.archive;

import org.jspecify.annotations.NullMarked;
