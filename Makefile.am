# One Makefile, put together from a fragment for each folder. There is no
# config.h: any source compiles with SOURCE_FLAGS and -I of this folder alone.
ACLOCAL_AMFLAGS = -I .build-aux

SOURCE_FLAGS = -D_XOPEN_SOURCE=700 -I$(srcdir)/ref/include -I$(srcdir)/ref
AM_CPPFLAGS = $(SOURCE_FLAGS) -I$(srcdir) $(JANSSON_CFLAGS) $(LIBZIP_CFLAGS)
AM_CFLAGS = -std=c11 -fvisibility=hidden $(WARNINGS)
ARFLAGS = cr

bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
noinst_LIBRARIES =
noinst_LTLIBRARIES =
dist_man_MANS =
TESTS =
CLEANFILES =
EXTRA_DIST = quickstart .autom4te.cfg .ci .clang-format .clang-tidy .flake8
dist_doc_DATA = README.md LICENSE SECURITY.md

include ref/Makefile.inc
include ref/python/Makefile.inc
include spec/Makefile.inc
include docs/Makefile.inc
include tests/Makefile.inc
if TOOLS
include ref/support/Makefile.inc
include ref/arrays/Makefile.inc
include ref/protocol/Makefile.inc
include ref/tool/Makefile.inc
include vectors/Makefile.inc
include conformance/adapters/Makefile.inc
include conformance/Makefile.inc
include conformance/mutants/Makefile.inc
include fuzz/Makefile.inc
include tests/bench/Makefile.inc
include tests/python/Makefile.inc
endif
include tests/fast/Makefile.inc

.PHONY: branches check-install check-large clauses figures golden mutants prove scaling
