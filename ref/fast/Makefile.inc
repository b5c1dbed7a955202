# The fast engine is part of the library. Its sources need no flags of their own.
fast_sources = \
	ref/fast/fast.h \
	ref/fast/work.h \
	ref/fast/kernels.h \
	ref/fast/kernel_row.h \
	ref/fast/kernel_lane.h \
	ref/fast/kernel_vector.h \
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

# ---- Tests

check_LTLIBRARIES += tests/fast/libtrial.la
tests_fast_libtrial_la_SOURCES = tests/fast/draw.c tests/fast/trial.c tests/fast/trial.h
trial_libraries = tests/fast/libtrial.la tests/libtap.la

fast_tests = tests/fast/differential.test tests/fast/emulated.test
check_PROGRAMS += $(fast_tests)
TESTS += $(fast_tests)
tests_fast_differential_test_SOURCES = tests/fast/differential.c
tests_fast_differential_test_LDADD = $(trial_libraries)

# Wide vectors without their instructions draw a note on the calling convention.
tests_fast_emulated_test_SOURCES = tests/fast/differential.c tests/fast/emulated.c
tests_fast_emulated_test_CFLAGS = $(AM_CFLAGS) -DEMULATED= -Wno-psabi
tests_fast_emulated_test_LDADD = $(trial_libraries)
