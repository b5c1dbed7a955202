# libbidipack. The project's programs link libcore.la, the same objects, which
# lets them see inside the handles and run without the shared library.
lib_LTLIBRARIES = libbidipack.la
include_HEADERS = ref/include/bidipack.h
pkgconfig_DATA = ref/bidipack.pc

libbidipack_la_SOURCES =
libbidipack_la_LIBADD = libcore.la
libbidipack_la_LDFLAGS = -version-info 1:0:0 -no-undefined

noinst_LTLIBRARIES += libcore.la
libcore_la_SOURCES = \
	ref/codec/codec.h \
	ref/codec/bits.c \
	ref/codec/rtc.c \
	ref/codec/index.c \
	ref/codec/table.c \
	ref/codec/coder.c \
	ref/codec/term.c \
	ref/codec/mixed.c \
	ref/codec/frame.c \
	ref/lib/lib.h \
	ref/lib/file.h \
	ref/lib/decoder.c \
	ref/lib/encoder.c \
	ref/lib/file.c \
	ref/lib/gaussian.c \
	ref/lib/options.c \
	ref/lib/packing.c \
	ref/lib/parse.c \
	ref/lib/pass.c \
	ref/lib/quantize.c \
	ref/lib/reader.c \
	ref/lib/status.c \
	ref/lib/tables.c \
	ref/lib/writer.c
