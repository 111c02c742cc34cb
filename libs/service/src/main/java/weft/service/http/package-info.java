/** How every service guards, reads and refuses HTTP requests. */
@NullMarked
package weft.service.http;

import org.jspecify.annotations.NullMarked;
