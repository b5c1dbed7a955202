# What every program needs.
noinst_LIBRARIES += libsupport.a
libsupport_a_SOURCES = \
	ref/support/feed.c ref/support/feed.h \
	ref/support/input.c ref/support/input.h \
	ref/support/messages.c ref/support/messages.h \
	ref/support/names.c ref/support/names.h \
	ref/support/number.c ref/support/number.h \
	ref/support/output.c ref/support/output.h \
	ref/support/paths.c ref/support/paths.h \
	ref/support/progress.c ref/support/progress.h \
	ref/support/random.c ref/support/random.h \
	ref/support/relay.c ref/support/relay.h \
	ref/support/survey.c ref/support/survey.h \
	ref/support/timing.c ref/support/timing.h
SUPPORT_LIBS = libsupport.a libcore.la -lm
