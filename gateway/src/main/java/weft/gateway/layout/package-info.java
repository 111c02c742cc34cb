/** What every page shares: words for times, and the page that shows an error. */
@NullMarked
package weft.gateway.layout;

import org.jspecify.annotations.NullMarked;
