# In the order of the chapters.
libcore_la_SOURCES += \
	ref/codec/codec.h \
	ref/codec/bits.c \
	ref/codec/rtc.c \
	ref/codec/index.c \
	ref/codec/table.c \
	ref/codec/coder.c \
	ref/codec/term.c \
	ref/codec/mixed.c \
	ref/codec/frame.c \
	ref/codec/own.c ref/codec/own.h
