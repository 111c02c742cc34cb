/** Benchmarks, and the programs that make their inputs. */
@NullMarked
package weft.bench;

import org.jspecify.annotations.NullMarked;
