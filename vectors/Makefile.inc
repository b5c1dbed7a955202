# libfresh.la makes random requests, for bidipack-vectors and the runner's fuzzing.
noinst_LTLIBRARIES += libfresh.la
libfresh_la_SOURCES = \
	vectors/fresh.h \
	vectors/forge/forge.c vectors/forge/forge.h \
	vectors/forge/file.c \
	vectors/forge/frame.c \
	vectors/forge/index.c \
	vectors/forge/segment.c \
	vectors/forge/stream.c \
	vectors/forge/values.c vectors/forge/values.h \
	vectors/fresh/damage.c \
	vectors/fresh/draw.c \
	vectors/fresh/faults.c \
	vectors/fresh/recipes.c \
	vectors/fresh/requests.c \
	vectors/fresh/specimen.c vectors/fresh/specimen.h
libfresh_la_LIBADD = libserve.la
