bin_PROGRAMS += bidipack-adapter
bidipack_adapter_SOURCES = \
	conformance/adapters/c/decoder.c conformance/adapters/c/decoder.h \
	conformance/adapters/c/main.c
bidipack_adapter_LDADD = $(PROTOCOL_LIBS)
dist_man_MANS += conformance/adapters/c/bidipack-adapter.1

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
	conformance/adapters/python/own.py \
	conformance/adapters/python/refusal.py \
	conformance/adapters/python/rtc.py \
	conformance/adapters/python/rtc_only.py \
	conformance/adapters/python/table.py \
	conformance/adapters/python/term.py
