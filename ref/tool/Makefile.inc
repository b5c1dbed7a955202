# What the project's programs share.
noinst_LTLIBRARIES += libcommon.la
libcommon_la_SOURCES = \
	ref/tool/common/complain.c ref/tool/common/complain.h \
	ref/tool/common/input.c ref/tool/common/input.h \
	ref/tool/common/names.c ref/tool/common/names.h \
	ref/tool/common/number.c ref/tool/common/number.h \
	ref/tool/common/output.c ref/tool/common/output.h \
	ref/tool/common/progress.c ref/tool/common/progress.h \
	ref/tool/common/random.c ref/tool/common/random.h \
	ref/tool/common/survey.c ref/tool/common/survey.h
libcommon_la_LIBADD = libcore.la -lm

# The readers of users' files, which the fuzz targets link too.
noinst_LTLIBRARIES += libread.la
libread_la_SOURCES = \
	ref/tool/read/array.c ref/tool/read/array.h \
	ref/tool/read/cell.c ref/tool/read/cell.h \
	ref/tool/read/grid.c ref/tool/read/grid.h \
	ref/tool/read/npy.c \
	ref/tool/read/npz.c ref/tool/read/npz.h \
	ref/tool/read/outline.c ref/tool/read/outline.h \
	ref/tool/read/read.c ref/tool/read/read.h \
	ref/tool/read/tables.c \
	ref/tool/read/text.c
libread_la_LIBADD = libcommon.la $(JANSSON_LIBS) $(LIBZIP_LIBS)

# The command line, and the latents that a call names.
bin_PROGRAMS += bidipack
bidipack_SOURCES = \
	ref/tool/call.c ref/tool/call.h \
	ref/tool/commands.h \
	ref/tool/flags.c ref/tool/flags.h \
	ref/tool/json.c ref/tool/json.h \
	ref/tool/latents.c ref/tool/latents.h \
	ref/tool/load.c ref/tool/load.h \
	ref/tool/main.c \
	ref/tool/report.c ref/tool/report.h \
	ref/tool/side.c ref/tool/side.h \
	ref/tool/synthetic.c ref/tool/synthetic.h

# The subcommands that need no folder of their own.
bidipack_SOURCES += \
	ref/tool/commands/compare.c \
	ref/tool/commands/decode.c \
	ref/tool/commands/encode.c \
	ref/tool/commands/paper.c \
	ref/tool/commands/plan.c \
	ref/tool/commands/sample.c \
	ref/tool/commands/trace.c \
	ref/tool/commands/verify.c

# The data that goes in and out.
bidipack_SOURCES += \
	ref/tool/data/broadcast.c ref/tool/data/broadcast.h \
	ref/tool/data/coded.c ref/tool/data/coded.h \
	ref/tool/data/fit.c ref/tool/data/fit.h \
	ref/tool/data/save.c ref/tool/data/save.h

# Where the bytes of a file go, in each form.
bidipack_SOURCES += \
	ref/tool/inspect/account.c ref/tool/inspect/account.h \
	ref/tool/inspect/inspect.c ref/tool/inspect/inspect.h \
	ref/tool/inspect/json.c \
	ref/tool/inspect/svg.c

# The paper's formulas and experiments.
bidipack_SOURCES += \
	ref/tool/paper/checks.c ref/tool/paper/checks.h \
	ref/tool/paper/comparison.c ref/tool/paper/comparison.h \
	ref/tool/paper/experiments.h \
	ref/tool/paper/frames.c \
	ref/tool/paper/measure.c ref/tool/paper/measure.h \
	ref/tool/paper/overhead.c ref/tool/paper/overhead.h \
	ref/tool/paper/published.h \
	ref/tool/paper/redundancy.c \
	ref/tool/paper/search.c ref/tool/paper/search.h \
	ref/tool/paper/sizes.c ref/tool/paper/sizes.h \
	ref/tool/paper/termination.c

bidipack_LDADD = libread.la
dist_man_MANS += ref/tool/bidipack.1

# The manual's figures are kept, so only `make figures` needs gnuplot.
EXTRA_DIST += ref/tool/figures/draw ref/tool/figures/plots.gp
figures: bidipack$(EXEEXT)
	$(srcdir)/ref/tool/figures/draw ./bidipack$(EXEEXT) $(srcdir)/docs/figures

include tests/tool/Makefile.inc
