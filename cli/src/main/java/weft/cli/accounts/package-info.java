/** The commands for users, tokens and logins. */
@NullMarked
package weft.cli.accounts;

import org.jspecify.annotations.NullMarked;
