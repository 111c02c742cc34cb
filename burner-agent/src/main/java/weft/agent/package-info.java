/** The agent beside a recorder: it claims archives, burns each once, and reports. */
@NullMarked
package weft.agent;

import org.jspecify.annotations.NullMarked;
