package weft.make.makefile;

/** What SUN_MAKE_COMPAT_MODE, or {@code .POSIX}, selects. */
public enum Dialect {
  DEFAULT,
  GNU,
  POSIX,
  /** SunPro make as Sun published it. */
  SUN
}
