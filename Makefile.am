# One Makefile, put together from a fragment for each folder. There is no
# config.h: any source compiles with SOURCE_FLAGS and -I of this folder alone.
ACLOCAL_AMFLAGS = -I .build-aux

SOURCE_FLAGS = -D_XOPEN_SOURCE=700 -I$(srcdir)/ref/include -I$(srcdir)/ref
AM_CPPFLAGS = $(SOURCE_FLAGS) -I$(srcdir) $(JANSSON_CFLAGS) $(LIBZIP_CFLAGS)
AM_CFLAGS = -std=c11 -fvisibility=hidden $(WARNINGS)

bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
noinst_LTLIBRARIES =
dist_man_MANS =
TESTS =
CLEANFILES =
EXTRA_DIST = quickstart .autom4te.cfg .ci .clang-format .clang-tidy .flake8
dist_doc_DATA = README.md LICENSE SECURITY.md

include ref/Makefile.inc
include spec/Makefile.inc
include docs/Makefile.inc
include tests/Makefile.inc
if TOOLS
include ref/tool/Makefile.inc
include conformance/adapters/Makefile.inc
include conformance/Makefile.inc
include vectors/Makefile.inc
include fuzz/Makefile.inc
endif
include ref/fast/Makefile.inc

.PHONY: branches check-install clauses figures golden mutants prove scaling
