# libserve.la answers one request; the adapter puts it on a pipe.
noinst_LTLIBRARIES += libserve.la
libserve_la_SOURCES = \
	conformance/adapters/c/ops.h \
	conformance/adapters/c/ops_file.c \
	conformance/adapters/c/ops_frame.c \
	conformance/adapters/c/ops_index.c \
	conformance/adapters/c/ops_term.c \
	conformance/adapters/c/request.c conformance/adapters/c/request.h \
	conformance/adapters/c/serve.c conformance/adapters/c/serve.h
libserve_la_LIBADD = libcommon.la $(JANSSON_LIBS)

bin_PROGRAMS += bidipack-adapter
bidipack_adapter_SOURCES = conformance/adapters/c/main.c
bidipack_adapter_LDADD = libserve.la
