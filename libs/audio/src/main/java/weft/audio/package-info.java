/** What describes an audio CD: sound files, CUE sheets, .inf files and CD-Text. */
@NullMarked
package weft.audio;

import org.jspecify.annotations.NullMarked;
