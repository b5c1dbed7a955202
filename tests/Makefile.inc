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
	PYTHONPATH='$(abs_srcdir)/tests' PYTHONDONTWRITEBYTECODE=1;

EXTRA_DIST += tests/tap.py

# What the C tests share.
check_LTLIBRARIES = tests/libtap.la
tests_libtap_la_SOURCES = tests/tap.c tests/tap.h ref/tool/common/random.c
tests_libtap_la_CFLAGS = $(AM_CFLAGS)
tests_libtap_la_LIBADD = libcore.la -lm
LDADD = tests/libtap.la
