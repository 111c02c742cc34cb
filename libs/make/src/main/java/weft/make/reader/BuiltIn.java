package weft.make.reader;

/** The macros and suffix rules that need no makefile. Histories need no rules of their own. */
final class BuiltIn {
  /** U in ARFLAGS: without it GNU ar gives members no date, so that each would be made again. */
  private static final String MACROS_AND_GENERATORS =
      """
      SUFFIXES = .o .c .c~ .cc .cc~ .cpp .y .y~ .l .l~ .s .s~ .sh .sh~ .S .S~ .h .h~ .f .f~ .F .F~ \
      .p .p~ .r .r~ .C .C~ .f90 .f90~ .ftn .ftn~ .ln .a
      .SUFFIXES: $(SUFFIXES)
      AR = ar
      ARFLAGS = rvU
      AS = as
      CC = cc
      CCC = $(CXX)
      CCFLAGS = $(CFLAGS) $(CXXFLAGS)
      CXX = c++
      F90C = f90
      FC = f77
      GET = get
      LD = ld
      LEX = lex
      LINT = lint
      PC = pc
      RM = rm -f
      SCCSGETFLAGS = -s
      YACC = yacc
      OUTPUT_OPTION = -o $@
      COMPILE.s = $(AS) $(ASFLAGS)
      COMPILE.S = $(CC) $(ASFLAGS) $(CPPFLAGS) -c
      LEX.l = $(LEX) $(LFLAGS) -t
      LINT.c = $(LINT) $(LINTFLAGS) $(CPPFLAGS)
      YACC.y = $(YACC) $(YFLAGS)
      .s.o:
      \t$(COMPILE.s) -o $@ $<
      .S.o:
      \t$(COMPILE.S) -o $@ $<
      .sh:
      \tcat $< >$@
      \tchmod +x $@
      .c.ln:
      \t$(LINT.c) $(OUTPUT_OPTION) -i $<
      .l.o:
      \t$(LEX.l) $< > $*.lex.c
      \t$(COMPILE.c) -o $@ $*.lex.c
      \t$(RM) $*.lex.c
      .y.o:
      \t$(YACC.y) $<
      \t$(COMPILE.c) -o $@ y.tab.c
      \t$(RM) y.tab.c
      .l:
      \t$(LEX.l) $< > $*.lex.c
      \t$(LINK.c) -o $@ $*.lex.c $(LDLIBS)
      \t$(RM) $*.lex.c
      .y:
      \t$(YACC.y) $<
      \t$(LINK.c) -o $@ y.tab.c $(LDLIBS)
      \t$(RM) y.tab.c
      .l.c:
      \t$(RM) $@
      \t$(LEX.l) $< > $@
      .y.c:
      \t$(YACC.y) $<
      \tmv y.tab.c $@
      """;

  /** Each language's suffix, then its compiler with flags. */
  private static final String[][] COMPILERS = {
    {".c", "$(CC) $(CFLAGS) $(CPPFLAGS)"},
    {".cc", "$(CCC) $(CCFLAGS) $(CPPFLAGS)"},
    {".cpp", "$(CCC) $(CCFLAGS) $(CPPFLAGS)"},
    {".C", "$(CCC) $(CCFLAGS) $(CPPFLAGS)"},
    {".f", "$(FC) $(FFLAGS)"},
    {".F", "$(FC) $(FFLAGS) $(CPPFLAGS)"},
    {".f90", "$(F90C) $(F90FLAGS)"},
    {".ftn", "$(F90C) $(F90FLAGS) $(CPPFLAGS)"},
    {".p", "$(PC) $(PFLAGS) $(CPPFLAGS)"},
    {".r", "$(FC) $(FFLAGS) $(RFLAGS)"}
  };

  private static final String FOR_EACH_COMPILER =
      """
      COMPILE<suffix> = <compiler> -c
      LINK<suffix> = <compiler> $(LDFLAGS)
      <suffix>:
      \t$(LINK<suffix>) -o $@ $< $(LDLIBS)
      <suffix>.o:
      \t$(COMPILE<suffix>) $(OUTPUT_OPTION) $<
      """;

  private static final String FOR_EACH_MEMBER =
      """
      <suffix>.a:
      \t$(COMPILE<suffix>) -o $% $<
      \t$(AR) $(ARFLAGS) $@ $%
      \t$(RM) $%
      """;

  private BuiltIn() {}

  static String rules() {
    StringBuilder text = new StringBuilder(MACROS_AND_GENERATORS);
    for (String[] language : COMPILERS) {
      text.append(
              FOR_EACH_COMPILER.replace("<suffix>", language[0]).replace("<compiler>", language[1]))
          .append(FOR_EACH_MEMBER.replace("<suffix>", language[0]));
    }
    return text.append(FOR_EACH_MEMBER.replace("<suffix>", ".s"))
        .append(FOR_EACH_MEMBER.replace("<suffix>", ".S"))
        .toString();
  }
}
