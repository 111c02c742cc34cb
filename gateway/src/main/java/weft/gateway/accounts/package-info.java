/** Who may come in: accounts, their secrets, and the guard in front of every route. */
@NullMarked
package weft.gateway.accounts;

import org.jspecify.annotations.NullMarked;
