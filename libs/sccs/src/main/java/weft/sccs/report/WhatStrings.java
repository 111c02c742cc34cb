package weft.sccs.report;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;

/** Finds the identification strings in any file. */
public final class WhatStrings {
  static final String MARK = "@(#)";

  private static final String ENDS = "\">\n\\\0";

  private WhatStrings() {}

  /** Writes each on a line of its own after a tab, and returns whether there was one. */
  public static boolean copy(InputStream in, OutputStream out, boolean firstOnly)
      throws IOException {
    byte[] buffer = new byte[1 << 16];
    boolean found = false;
    int matched = 0;
    for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
      for (int at = 0; at < count; at++) {
        int b = buffer[at] & 0xff;
        if (matched < MARK.length()) {
          matched = b == MARK.charAt(matched) ? matched + 1 : b == MARK.charAt(0) ? 1 : 0;
          if (matched == MARK.length()) {
            found = true;
            out.write('\t');
          }
        } else if (ENDS.indexOf(b) < 0) {
          out.write(b);
        } else {
          out.write('\n');
          if (firstOnly) {
            return true;
          }
          matched = 0;
        }
      }
    }
    if (matched == MARK.length()) {
      out.write('\n');
    }
    return found;
  }
}
