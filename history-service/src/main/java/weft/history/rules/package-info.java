/** Who may change what: the s-files' own rules, and a project's settings. */
@NullMarked
package weft.history.rules;

import org.jspecify.annotations.NullMarked;
