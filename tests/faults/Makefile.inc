# With these a program sees the library's every allocation.
WATCHED_HEAP = tests/faults/heap.c tests/faults/heap.h
WRAP_HEAP = -pthread -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free

if CAN_WATCH_HEAP
check_PROGRAMS += tests/faults/allocations.test
TESTS += tests/faults/allocations.test
else
TESTS += tests/faults/unwatched.sh
endif
EXTRA_DIST += tests/faults/unwatched.sh
tests_faults_allocations_test_SOURCES = tests/faults/allocations.c $(WATCHED_HEAP)
tests_faults_allocations_test_LDFLAGS = $(WRAP_HEAP)

EXTRA_PROGRAMS += tests/faults/scaling
CLEANFILES += tests/faults/scaling
tests_faults_scaling_SOURCES = tests/faults/scaling.c $(WATCHED_HEAP)
tests_faults_scaling_LDFLAGS = $(WRAP_HEAP)

scaling: tests/faults/scaling$(EXEEXT)
	tests/faults/scaling$(EXEEXT)
