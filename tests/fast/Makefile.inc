check_LTLIBRARIES += tests/fast/libtrial.la
tests_fast_libtrial_la_SOURCES = tests/fast/draw.c tests/fast/fence.c \
	tests/fast/trial.c tests/fast/trial.h
trial_libraries = tests/fast/libtrial.la tests/libtap.la

fast_tests = \
	tests/fast/differential.test \
	tests/fast/emulated.test \
	tests/fast/large.test \
	tests/fast/memory.test \
	tests/fast/threads.test
check_PROGRAMS += $(fast_tests)
TESTS += $(fast_tests)
tests_fast_differential_test_SOURCES = tests/fast/differential.c
tests_fast_differential_test_LDADD = $(trial_libraries)
tests_fast_large_test_SOURCES = tests/fast/large.c
tests_fast_large_test_LDADD = $(trial_libraries)
tests_fast_memory_test_SOURCES = tests/fast/memory.c tests/bench/peak.c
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
			$(srcdir)/ref/support/random.c $(srcdir)/tests/tap.c \
			$(srcdir)/tests/fast/draw.c $(srcdir)/tests/fast/fence.c $(srcdir)/tests/fast/trial.c \
			$(srcdir)/tests/fast/$$test.c -lm -o .work/tsan-$$test && \
		TSAN_OPTIONS=halt_on_error=1 .work/tsan-$$test || exit 1; \
	done
CLEANFILES += .work/tsan-differential .work/tsan-threads

.PHONY: bench check-tsan
