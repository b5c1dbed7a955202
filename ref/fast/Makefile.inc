# The fast engine is part of the library. Its sources need no flags of their own.
fast_sources = \
	ref/fast/fast.h \
	ref/fast/work.h \
	ref/fast/kernels.h \
	ref/fast/kernel_row.h \
	ref/fast/kernel_lane.h \
	ref/fast/kernel_zeros.h \
	ref/fast/kernel_crowd.h \
	ref/fast/scattered.h \
	ref/fast/avx2.c \
	ref/fast/avx512.c \
	ref/fast/portable.c \
	ref/fast/defer.c \
	ref/fast/engine.c \
	ref/fast/guide.c \
	ref/fast/join.c \
	ref/fast/pool.c \
	ref/fast/schedule.c \
	ref/fast/tiles.c \
	ref/fast/transpose.c \
	ref/fast/unfold.c
libcore_la_SOURCES += $(fast_sources)

# ---- `bidipack bench`, and `make bench DATA=FOLDER`

if TOOLS
bidipack_SOURCES += ref/tool/bench/bench.c ref/tool/bench/timing.c ref/tool/bench/timing.h

EXTRA_PROGRAMS += bidipack-bench
CLEANFILES += bidipack-bench$(EXEEXT)
bidipack_bench_SOURCES = \
	ref/tool/bench/baseline.c \
	ref/tool/bench/compare.c \
	ref/tool/bench/peak.c ref/tool/bench/peak.h \
	ref/tool/bench/specimen.c ref/tool/bench/specimen.h \
	ref/tool/bench/timing.c \
	ref/tool/report.c
bidipack_bench_LDADD = libread.la -lhtscodecs

if HTSCODECS
bench: bidipack-bench$(EXEEXT)
	@test -d '$(DATA)' || { echo 'make bench needs DATA=FOLDER, a folder with' \
		'NAME.symbols.npy and NAME.indexes.npy; `bidipack sample` makes such files' >&2; exit 2; }
	@./bidipack-bench '$(DATA)'/*.symbols.npy
else
bench:
	@echo 'make bench needs htscodecs (Debian: libhtscodecs-dev); then configure again' >&2; exit 1
endif
endif

# ---- Tests

check_LTLIBRARIES += tests/fast/libtrial.la
tests_fast_libtrial_la_SOURCES = tests/fast/draw.c tests/fast/trial.c tests/fast/trial.h
trial_libraries = tests/fast/libtrial.la tests/libtap.la

fast_tests = \
	tests/fast/differential.test \
	tests/fast/emulated.test \
	tests/fast/memory.test \
	tests/fast/threads.test
check_PROGRAMS += $(fast_tests)
TESTS += $(fast_tests)
tests_fast_differential_test_SOURCES = tests/fast/differential.c
tests_fast_differential_test_LDADD = $(trial_libraries)
tests_fast_memory_test_SOURCES = tests/fast/memory.c ref/tool/bench/peak.c
tests_fast_memory_test_LDADD = $(trial_libraries)
tests_fast_threads_test_SOURCES = tests/fast/threads.c
tests_fast_threads_test_LDADD = $(trial_libraries)

# emulated.c takes the place of the library's AVX-512 path. Wide vectors without
# their instructions would draw a note on the calling convention.
emulated_flags = $(AM_CFLAGS) -DEMULATED= -Wno-psabi
tests_fast_emulated_test_SOURCES = tests/fast/differential.c tests/fast/emulated.c
tests_fast_emulated_test_CFLAGS = $(emulated_flags)
tests_fast_emulated_test_LDADD = $(trial_libraries)

EXTRA_DIST += tests/fast/engines.py
if TOOLS
TESTS += tests/fast/engines.py
check_PROGRAMS += tests/fast/emulated-adapter
tests_fast_emulated_adapter_SOURCES = $(bidipack_adapter_SOURCES) tests/fast/emulated.c
tests_fast_emulated_adapter_CFLAGS = $(emulated_flags)
tests_fast_emulated_adapter_LDADD = $(bidipack_adapter_LDADD)
endif

# The tests that use threads, under ThreadSanitizer.
check-tsan:
	$(MKDIR_P) .work
	for test in differential threads; do \
		$(CC) -std=c11 -O1 -g -fsanitize=thread -pthread $(SOURCE_FLAGS) -I$(srcdir) \
			$(srcdir)/ref/codec/*.c $(srcdir)/ref/lib/*.c $(srcdir)/ref/fast/*.c \
			$(srcdir)/ref/tool/common/random.c $(srcdir)/tests/tap.c \
			$(srcdir)/tests/fast/draw.c $(srcdir)/tests/fast/trial.c \
			$(srcdir)/tests/fast/$$test.c -lm -o .work/tsan-$$test && \
		TSAN_OPTIONS=halt_on_error=1 .work/tsan-$$test || exit 1; \
	done
CLEANFILES += .work/tsan-differential .work/tsan-threads

.PHONY: bench check-tsan
