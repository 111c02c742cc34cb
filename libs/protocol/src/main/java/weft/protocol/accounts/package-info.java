/** What the gateway itself takes and answers. */
@NullMarked
package weft.protocol.accounts;

import org.jspecify.annotations.NullMarked;
