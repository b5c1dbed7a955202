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

# The second implementation is the example adapter, and is installed where the manual links to it.
pythonadapterdir = $(docdir)/conformance/adapters/python
dist_pythonadapter_DATA = \
	conformance/adapters/python/adapter.py \
	conformance/adapters/python/bdp.py \
	conformance/adapters/python/bits.py \
	conformance/adapters/python/blocks.py \
	conformance/adapters/python/coder.py \
	conformance/adapters/python/elements.py \
	conformance/adapters/python/frame.py \
	conformance/adapters/python/gaussian.py \
	conformance/adapters/python/header.py \
	conformance/adapters/python/index.py \
	conformance/adapters/python/mixed.py \
	conformance/adapters/python/refusal.py \
	conformance/adapters/python/rtc.py \
	conformance/adapters/python/rtc_only.py \
	conformance/adapters/python/table.py \
	conformance/adapters/python/term.py
