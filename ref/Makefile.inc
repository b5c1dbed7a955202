# libbidipack. The project's programs link libcore.la, the same objects, which
# lets them see inside the handles and run without the shared library.
lib_LTLIBRARIES = libbidipack.la
include_HEADERS = ref/include/bidipack.h
pkgconfig_DATA = ref/bidipack.pc

libbidipack_la_SOURCES =
libbidipack_la_LIBADD = libcore.la
libbidipack_la_LDFLAGS = -version-info 1:0:0 -no-undefined

noinst_LTLIBRARIES += libcore.la
libcore_la_SOURCES =
include ref/codec/Makefile.inc
include ref/fast/Makefile.inc
include ref/lib/Makefile.inc
