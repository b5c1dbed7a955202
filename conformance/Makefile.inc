bin_PROGRAMS += bidipack-conform
bidipack_conform_SOURCES = \
	conformance/runner/channel.c conformance/runner/channel.h \
	conformance/runner/child.c conformance/runner/child.h \
	conformance/runner/compare.c \
	conformance/runner/fuzz.c \
	conformance/runner/json.c \
	conformance/runner/judge.c conformance/runner/judge.h \
	conformance/runner/junit.c \
	conformance/runner/locate.c \
	conformance/runner/main.c \
	conformance/runner/operations.c conformance/runner/operations.h \
	conformance/runner/options.c conformance/runner/options.h \
	conformance/runner/outcome.c conformance/runner/outcome.h \
	conformance/runner/place.c \
	conformance/runner/pool.c conformance/runner/pool.h \
	conformance/runner/quote.c conformance/runner/quote.h \
	conformance/runner/replay.c conformance/runner/replay.h \
	conformance/runner/reply.c conformance/runner/reply.h \
	conformance/runner/report.h \
	conformance/runner/run.h \
	conformance/runner/select.c \
	conformance/runner/shrink.c \
	conformance/runner/suite.c conformance/runner/suite.h \
	conformance/runner/summary.c \
	conformance/runner/support.c conformance/runner/support.h \
	conformance/runner/suspects.c \
	conformance/runner/tally.c \
	conformance/runner/tap.c \
	conformance/runner/validity.c
bidipack_conform_LDADD = libfresh.la -lm

# Where it finds the golden vectors: see locate.c. The folders are compiled in, so
# configuring again must rebuild it. A build folder gets a link to the sources' set.
bidipack_conform_CPPFLAGS = $(AM_CPPFLAGS) \
	-DBINDIR='"$(bindir)"' -DVECTORDIR='"$(pkgdatadir)/vectors"'
$(bidipack_conform_OBJECTS): Makefile

EXTRA_bidipack_conform_DEPENDENCIES = conformance/runner/.golden
conformance/runner/.golden:
	$(AM_V_GEN)$(MKDIR_P) $(@D) && rm -f $@ && $(LN_S) '$(abs_srcdir)/vectors/golden' $@
CLEANFILES += conformance/runner/.golden

dist_man_MANS += conformance/runner/bidipack-adapter.1 conformance/runner/bidipack-conform.1

runner_tests = \
	tests/runner/fuzzing.py \
	tests/runner/judging.py \
	tests/runner/options.py \
	tests/runner/processes.py \
	tests/runner/reports.py \
	tests/runner/suite.py
TESTS += $(runner_tests)
EXTRA_DIST += $(runner_tests) tests/runner/kit.py
