# Chapter 12. Only json/ needs more than libc.
noinst_LIBRARIES += libprotocol.a
libprotocol_a_SOURCES = \
	ref/protocol/call.c ref/protocol/call.h \
	ref/protocol/fields.c ref/protocol/fields.h \
	ref/protocol/operations.c ref/protocol/operations.h \
	ref/protocol/ops.h \
	ref/protocol/ops_file.c \
	ref/protocol/ops_frame.c \
	ref/protocol/ops_index.c \
	ref/protocol/ops_own.c \
	ref/protocol/ops_term.c \
	ref/protocol/json/carrier.c ref/protocol/json/carrier.h \
	ref/protocol/json/inverse.c ref/protocol/json/inverse.h \
	ref/protocol/json/serve.c ref/protocol/json/serve.h \
	ref/protocol/json/text.c ref/protocol/json/text.h \
	ref/protocol/json/values.c ref/protocol/json/values.h
PROTOCOL_LIBS = libprotocol.a $(SUPPORT_LIBS) $(JANSSON_LIBS)
