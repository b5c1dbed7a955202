# Every test prints TAP. Scripts find the programs in $BUILD, the sources in
# $SOURCE, and data that is not part of the project in $SHARED.
TAP_DRIVER = env AM_TAP_AWK='$(AWK)' $(SHELL) $(top_srcdir)/.build-aux/tap-driver.sh
TEST_EXTENSIONS = .py .sh
LOG_DRIVER = $(TAP_DRIVER)
PY_LOG_DRIVER = $(TAP_DRIVER)
SH_LOG_DRIVER = $(TAP_DRIVER)
PY_LOG_COMPILER = $(PYTHON)
SH_LOG_COMPILER = bash
AM_TESTS_ENVIRONMENT = \
	export BUILD='$(abs_builddir)' SOURCE='$(abs_srcdir)' PYTHON='$(PYTHON)' CC='$(CC)' \
	SHARED="$${SHARED:-$(abs_srcdir)/../shared}" \
	PYTHONPATH='$(abs_srcdir)/tests'"$${PYTHONPATH:+:$$PYTHONPATH}" PYTHONDONTWRITEBYTECODE=1;

EXTRA_DIST += tests/tap.py

# What the C tests share.
check_LTLIBRARIES = tests/libtap.la
tests_libtap_la_SOURCES = tests/tap.c tests/tap.h ref/support/random.c
tests_libtap_la_CFLAGS = $(AM_CFLAGS)
tests_libtap_la_LIBADD = libcore.la -lm
LDADD = tests/libtap.la

# The codec and the library.
library_tests = \
	tests/codec/index.test \
	tests/codec/term.test \
	tests/library/calls.test \
	tests/library/files.test \
	tests/library/fast_math.test \
	tests/library/floats.test \
	tests/library/frames.test \
	tests/library/packer.test \
	tests/library/salvage.test \
	tests/library/streaming.test \
	tests/library/tables.test
check_PROGRAMS += $(library_tests)
TESTS += $(library_tests)
tests_codec_index_test_SOURCES = tests/codec/index.c
tests_codec_term_test_SOURCES = tests/codec/term.c
tests_library_calls_test_SOURCES = tests/library/calls.c
tests_library_files_test_SOURCES = tests/library/files.c
tests_library_frames_test_SOURCES = tests/library/frames.c
tests_library_packer_test_SOURCES = tests/library/packer.c
tests_library_tables_test_SOURCES = tests/library/tables.c
tests_library_floats_test_SOURCES = tests/library/floats.c
tests_library_fast_math_test_SOURCES = tests/library/floats.c ref/lib/quantize.c ref/lib/scales.c
tests_library_fast_math_test_CFLAGS = $(AM_CFLAGS) -ffast-math
sequence_sources = tests/library/sequence.c tests/library/sequence.h
tests_library_salvage_test_SOURCES = tests/library/salvage.c $(sequence_sources)
tests_library_streaming_test_SOURCES = tests/library/streaming.c $(sequence_sources)

project_scripts = \
	tests/codec/adapter.py \
	tests/codec/paper.py \
	tests/compat/interface.py \
	tests/compat/stored.py \
	tests/install/installed.py \
	tests/layout.py
EXTRA_DIST += $(project_scripts) tests/compat/format-1 tests/compat/library.txt tests/compat/programs.txt
if TOOLS
TESTS += $(project_scripts)
endif

EXTRA_DIST += tests/proof
prove:
	$(srcdir)/tests/proof/prove

EXTRA_DIST += tests/install/from-source tests/install/with-pip
check-install: dist
	PYTHON='$(PYTHON)' $(srcdir)/tests/install/from-source $(distdir).tar.gz
	PYTHON='$(PYTHON)' $(srcdir)/tests/install/with-pip
