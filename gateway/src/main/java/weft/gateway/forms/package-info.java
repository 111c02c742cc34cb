/** What the pages that change something share: forms, questions, and who is signed in. */
@NullMarked
package weft.gateway.forms;

import org.jspecify.annotations.NullMarked;
