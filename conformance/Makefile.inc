bin_PROGRAMS += bidipack-conform
bidipack_conform_SOURCES = \
	conformance/runner/main.c \
	conformance/runner/outcome.c conformance/runner/outcome.h \
	conformance/runner/play.c \
	conformance/runner/quote.c conformance/runner/quote.h \
	conformance/runner/run.h \
	conformance/runner/choose/locate.c \
	conformance/runner/choose/options.c conformance/runner/choose/options.h \
	conformance/runner/choose/select.c \
	conformance/runner/choose/suite.c conformance/runner/choose/suite.h \
	conformance/runner/choose/trial.c \
	conformance/runner/decoder/cases.c conformance/runner/decoder/decoder.h \
	conformance/runner/decoder/program.c \
	conformance/runner/decoder/scratch.c \
	conformance/runner/fuzz/fuzz.c \
	conformance/runner/inquire/cap.c \
	conformance/runner/inquire/finding.c \
	conformance/runner/inquire/history.c \
	conformance/runner/inquire/inquire.c conformance/runner/inquire/inquire.h \
	conformance/runner/inquire/oracle.c \
	conformance/runner/inquire/shorten.c \
	conformance/runner/inquire/shrink.c \
	conformance/runner/judge/bounds.c conformance/runner/judge/bounds.h \
	conformance/runner/judge/compare.c \
	conformance/runner/judge/judge.c conformance/runner/judge/judge.h \
	conformance/runner/judge/place.c \
	conformance/runner/judge/replay.c conformance/runner/judge/replay.h \
	conformance/runner/judge/validity.c \
	conformance/runner/judge/walk.c conformance/runner/judge/walk.h \
	conformance/runner/own/campaign.c conformance/runner/own/campaign.h \
	conformance/runner/own/coder.c conformance/runner/own/coder.h \
	conformance/runner/own/draw.c \
	conformance/runner/own/ends.c \
	conformance/runner/own/frames.c \
	conformance/runner/own/shrink.c \
	conformance/runner/own/trials.c conformance/runner/own/own.h \
	conformance/runner/report/json.c \
	conformance/runner/report/junit.c \
	conformance/runner/report/report.h \
	conformance/runner/report/summary.c \
	conformance/runner/report/suspects.c \
	conformance/runner/report/tally.c \
	conformance/runner/report/tap.c \
	conformance/runner/talk/channel.c conformance/runner/talk/channel.h \
	conformance/runner/talk/child.c conformance/runner/talk/child.h \
	conformance/runner/talk/pool.c conformance/runner/talk/pool.h \
	conformance/runner/talk/reply.c conformance/runner/talk/reply.h \
	conformance/runner/talk/script.c
bidipack_conform_LDADD = libfresh.a $(PROTOCOL_LIBS)

# Where it finds the golden vectors: see choose/locate.c. The folders are compiled in, so
# configuring again must rebuild it. A build folder gets a link to the sources' set.
bidipack_conform_CPPFLAGS = $(AM_CPPFLAGS) \
	-DBINDIR='"$(bindir)"' -DVECTORDIR='"$(pkgdatadir)/vectors"'
$(bidipack_conform_OBJECTS): Makefile

EXTRA_bidipack_conform_DEPENDENCIES = conformance/runner/.golden
conformance/runner/.golden:
	$(AM_V_GEN)$(MKDIR_P) $(@D) && rm -f $@ && $(LN_S) '$(abs_srcdir)/vectors/golden' $@
CLEANFILES += conformance/runner/.golden

dist_man_MANS += conformance/runner/bidipack-conform.1

runner_tests = \
	tests/own/coders.py \
	tests/runner/decoder.py \
	tests/runner/fuzzing.py \
	tests/runner/judging.py \
	tests/runner/large.py \
	tests/runner/limits.py \
	tests/runner/options.py \
	tests/runner/processes.py \
	tests/runner/reports.py \
	tests/runner/suite.py
TESTS += $(runner_tests)
EXTRA_DIST += $(runner_tests) tests/runner/kit.py \
	tests/own/adapter.c tests/own/coder.h tests/own/faults.c \
	tests/own/lzma.c tests/own/odd.c tests/own/opus.c tests/own/rans.c
