package weft.make.makefile;

/** What SUN_MAKE_COMPAT_MODE, or {@code .POSIX}, selects. */
public enum Dialect {
  DEFAULT,
  GNU,
  POSIX,
  /** SunPro make as Sun published it. */
  SUN,
  /** System V's make, which a makefile's .POSIX does not override. */
  SYSTEM_V;

  /** Whether it lacks what was added to SunPro make after Sun published it. */
  public boolean isOriginal() {
    return this == SUN || this == SYSTEM_V;
  }
}
