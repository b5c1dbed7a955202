# The fast engine is part of the library. Its sources need no flags of their own.
libcore_la_SOURCES += \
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
	ref/fast/pass.c \
	ref/fast/pool.c \
	ref/fast/schedule.c \
	ref/fast/tiles.c \
	ref/fast/transpose.c \
	ref/fast/unfold.c
