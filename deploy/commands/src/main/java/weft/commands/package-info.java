/** The steps that make the commands ready to ship: start-up caches and manual pages. */
@NullMarked
package weft.commands;

import org.jspecify.annotations.NullMarked;
