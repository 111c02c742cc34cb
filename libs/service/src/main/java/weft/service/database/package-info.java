/** A service's own database, on SQLite or PostgreSQL. */
@NullMarked
package weft.service.database;

import org.jspecify.annotations.NullMarked;
